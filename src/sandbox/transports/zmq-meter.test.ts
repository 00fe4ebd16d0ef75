import fc from "fast-check";
import { expect, test } from "vitest";
import { ZmqMeter } from "./zmq-meter.ts";

const GREETING = Buffer.concat([Buffer.of(0xff, 0, 0, 0, 0, 0, 0, 0, 0, 0x7f, 3), Buffer.alloc(53)]);

function frame(size: number, flags = 0) {
  const header = size < 256 ? Buffer.of(flags, size) : Buffer.of(flags | 2, 0, 0, 0, 0, 0, 0, size >> 8, size & 255);
  return Buffer.concat([header, Buffer.alloc(size, 0xff)]);
}

test("messages are counted up to the first that is too large, however the bytes arrive", () => {
  const sizes = fc.array(fc.nat(620), { maxLength: 12 });
  const property = fc.property(sizes, fc.integer({ min: 1, max: 700 }), (messages, step) => {
    const stream = Buffer.concat([GREETING, frame(30, 4), ...messages.map((size) => frame(size))]);
    const meter = new ZmqMeter(600);
    let verdict = "fine";
    for (let at = 0; at < stream.length && verdict === "fine"; at += step) {
      verdict = meter.push(stream.subarray(at, at + step));
    }
    const offender = messages.findIndex((size) => size > 600);
    expect([verdict, meter.messages]).toEqual(offender < 0 ? ["fine", messages.length] : ["too-large", offender]);
  });
  fc.assert(property, { seed: 1 });
});

test("the parts of a message add up, and another protocol is turned away", () => {
  expect(new ZmqMeter(600).push(Buffer.concat([GREETING, frame(400, 1), frame(400)]))).toBe("too-large");
  expect(new ZmqMeter(600).push(Buffer.from("OK\n"))).toBe("not-zmq");
});
