import { crc32, deflateRawSync } from "node:zlib";

type Content =
  string | Buffer | { content: string | Buffer; mode?: number; size?: number; crc?: number; flags?: number };

function fields(...values: [bytes: number, value: number][]) {
  const buffers = values.map(([bytes, value]) => {
    const buffer = Buffer.alloc(bytes);
    buffer.writeUIntLE(value, 0, bytes);
    return buffer;
  });
  return Buffer.concat(buffers);
}

/** A zip archive, which may lie about an entry's size or checksum as no archiver would. */
export function zipOf(files: Record<string, Content>) {
  const [bodies, directory]: Buffer[][] = [[], []];
  let offset = 0;
  for (const [path, given] of Object.entries(files)) {
    const file = typeof given === "string" || Buffer.isBuffer(given) ? { content: given } : given;
    const [name, content] = [Buffer.from(path), Buffer.from(file.content)];
    const { mode = 0o100644, size = content.length, crc = crc32(content), flags = 0 } = file;
    const packed = deflateRawSync(content);
    const shared = fields(
      [2, 20],
      [2, flags],
      [2, 8],
      [4, 0],
      [4, crc],
      [4, packed.length],
      [4, size],
      [4, name.length],
    );
    const body = Buffer.concat([fields([4, 0x04034b50]), shared, name, packed]);
    directory.push(
      fields([4, 0x02014b50], [2, 0x0314]),
      shared,
      fields([6, 0], [4, mode * 0x10000], [4, offset]),
      name,
    );
    bodies.push(body);
    offset += body.length;
  }
  const [count, listing] = [bodies.length, Buffer.concat(directory)];
  const end = fields([4, 0x06054b50], [4, 0], [2, count], [2, count], [4, listing.length], [4, offset], [2, 0]);
  return Buffer.concat([...bodies, listing, end]);
}
