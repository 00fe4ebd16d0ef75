import { NO_INPUT, READY_BYTE, READY_VARIABLE } from "../handshake.ts";
import { LIBRARY_HEADING } from "./language.ts";

/** The part of a Python interactor that is the same for every interface. */
export const PYTHON_LIBRARY: string = `"""${LIBRARY_HEADING}"""
import importlib
import os
import reprlib
import struct
import sys


class Mismatch(Exception):
    """A returned value that is not of its type. The path to it grows as the error passes outwards."""

    def __init__(self, value, wanted):
        super().__init__(f"is {reprlib.repr(value)}, but must be {wanted}")
        self.path = ""


def write_part(codec, out, value, step):
    try:
        codec.write(out, value)
    except Mismatch as error:
        error.path = (f"[{step}]" if isinstance(step, int) else f".{step}") + error.path
        raise


class Number:
    def __init__(self, code, wanted):
        self.code, self.wanted, self.format = code, wanted, struct.Struct("<" + code)

    def read(self, take):
        return self.format.unpack(take(self.format.size))[0]

    def write(self, out, value):
        try:
            out += self.format.pack(value)
        except (struct.error, OverflowError, TypeError, ValueError):
            raise Mismatch(value, self.wanted) from None


U8, U16, U32, U64 = (Number(code, f"an int that fits u{8 << at}") for at, code in enumerate("BHIQ"))
I8, I16, I32, I64 = (Number(code, f"an int that fits i{8 << at}") for at, code in enumerate("bhiq"))
F32, F64, BOOL = Number("f", "a float that fits f32"), Number("d", "a float"), Number("?", "a bool")


class Text:
    def read(self, take):
        return take(U32.read(take)).decode("utf-8", "replace")

    def write(self, out, value):
        if not isinstance(value, str):
            raise Mismatch(value, "a str")
        data = value.encode("utf-8", "replace")
        U32.write(out, len(data))
        out += data


STR = Text()


class Array:
    def __init__(self, element, length):
        self.element, self.length = element, length

    def read(self, take):
        element, count = self.element, self.length or U32.read(take)
        if isinstance(element, Number):
            return list(struct.unpack(f"<{count}{element.code}", take(count * element.format.size)))
        return [element.read(take) for _ in range(count)]

    def write(self, out, value):
        if isinstance(value, str) or not hasattr(value, "__len__"):
            raise Mismatch(value, "a list")
        if self.length is None:
            U32.write(out, len(value))
        elif len(value) != self.length:
            raise Mismatch(value, f"a list of {self.length}, not of {len(value)}")
        for index, element in enumerate(value):
            write_part(self.element, out, element, index)


class Struct:
    def __init__(self, make, fields):
        self.make, self.fields = make, fields

    def read(self, take):
        return self.make(*[codec.read(take) for codec in self.fields.values()])

    def write(self, out, value):
        for name, codec in self.fields.items():
            if not hasattr(value, name):
                raise Mismatch(value, f"a {self.make.__qualname__}")
            write_part(codec, out, getattr(value, name), name)


class Choice:
    """An enum in which no variant has fields."""

    def __init__(self, make, tag):
        self.make, self.tag, self.members = make, tag, list(make)

    def read(self, take):
        return self.members[self.tag.read(take)]

    def write(self, out, value):
        tag = getattr(value, "value", None)
        if not isinstance(tag, int) or not 0 <= tag < len(self.members):
            raise Mismatch(value, f"a member of {self.make.__name__}, such as {self.members[0]}")
        self.tag.write(out, tag)


class Variants:
    """An enum with fields."""

    def __init__(self, make, tag, variants):
        self.make, self.tag, self.variants = make, tag, variants

    def read(self, take):
        return self.make(self.variants[self.tag.read(take)].read(take))

    def write(self, out, value):
        tag = getattr(getattr(value, "data", None), "VARIANT_ID", None)
        if not isinstance(tag, int) or not 0 <= tag < len(self.variants):
            example = f"{self.make.__name__}({self.variants[0].make.__qualname__}(...))"
            raise Mismatch(value, f"a variant in its wrapper, such as {example}")
        self.tag.write(out, tag)
        write_part(self.variants[tag], out, value.data, "data")


def serve(module, functions):
    """Calls the module's functions until the input ends. Each is given as (name, parameters, result)."""
    # Move Sky's pipes to other descriptors before the bot is loaded, so that its own I/O cannot use them.
    calls, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = log = sys.stderr
    bot = importlib.import_module(module)

    def take(count):
        data = calls.read(count)
        if len(data) < count:
            sys.exit("The input ended inside a call.")
        return data

    def send(data):
        replies.write(data)
        replies.flush()

    def serve_call():
        index = calls.read(1)
        if not index:
            sys.exit(0)
        if index[0] >= len(functions):
            sys.exit(f"The interface has no function number {index[0]}.")
        name, parameters, result = functions[index[0]]
        if not hasattr(bot, name):
            sys.exit(f"The bot must define the function {name}.")
        value = getattr(bot, name)(*[codec.read(take) for codec in parameters])
        log.flush()
        if result:
            out = bytearray()
            try:
                result.write(out, value)
            except Mismatch as error:
                sys.exit(f"{name}(){error.path} {error}.")
            send(out)

    if "${READY_VARIABLE}" in os.environ:
        if not calls.peek(1):
            sys.exit("${NO_INPUT}")
        for _ in range(U32.read(take)):
            serve_call()
        send(bytes([${READY_BYTE}]))
    while True:
        serve_call()
`;
