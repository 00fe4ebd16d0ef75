import { NO_INPUT, READY_BYTE, READY_VARIABLE } from "../handshake.ts";
import { LIBRARY_HEADING } from "./language.ts";

/** The part of a C++ interactor that is the same for every interface. */
export const CPP_LIBRARY: string = String.raw`// ${LIBRARY_HEADING}
#pragma once
#include <array>
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <stdint.h>
#include <string>
#include <type_traits>
#include <vector>

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "numbers are copied in their in-memory byte order");

namespace interact_lib {

// Not from <unistd.h>, which would take names such as pause and link away from the game.
int control(int, int, ...) __asm__("fcntl");
int duplicate_onto(int, int) __asm__("dup2");
inline int duplicate(int descriptor) { return control(descriptor, /* F_DUPFD */ 0, 3); }

static std::FILE *input, *output;

[[noreturn]] inline void fail(const char* why) {
    std::fprintf(stderr, "%s\n", why);
    std::exit(1);
}

// Moves Sky's pipes to other descriptors before the bot's globals are constructed, so that its own I/O cannot use them.
__attribute__((constructor(101))) static void claim_wire() {
    input = fdopen(duplicate(0), "rb");
    output = fdopen(duplicate(1), "wb");
    if (!input || !output || duplicate_onto(2, 1) < 0 || !std::freopen("/dev/null", "r", stdin)) {
        fail("The interactor cannot take over standard input and output.");
    }
    std::setvbuf(stdout, nullptr, _IOLBF, BUFSIZ);
}

struct Reader {
    static constexpr bool reads = true;
    void bytes(void* data, std::size_t size) {
        if (fread_unlocked(data, 1, size, input) != size) fail("The input ended inside a call.");
    }
};

struct Writer {
    static constexpr bool reads = false;
    void bytes(void* data, std::size_t size) { fwrite_unlocked(data, 1, size, output); }
};

template <class T> constexpr bool is_number = std::is_arithmetic_v<T> && !std::is_same_v<T, bool>;

template <class Wire, class T> std::enable_if_t<is_number<T>> transfer(Wire& wire, T& value) {
    wire.bytes(&value, sizeof value);
}

template <class Wire> void transfer(Wire& wire, bool& value) {
    uint8_t byte = !Wire::reads && value;
    transfer(wire, byte);
    value = byte != 0;
}

template <class Wire, class T> void transfer_tag(Wire& wire, T& tag, unsigned variants) {
    if (Wire::reads) wire.bytes(&tag, sizeof tag);
    if (static_cast<unsigned>(tag) >= variants) {
        fail(Wire::reads ? "A call contains an invalid enum value."
                         : "The bot returned an invalid enum value.");
    }
    if (!Wire::reads) wire.bytes(&tag, sizeof tag);
}

template <class Wire, class List> void transfer_size(Wire& wire, List& list) {
    uint32_t size = list.size();
    transfer(wire, size);
    if (Wire::reads) list.resize(size);
}

template <class Wire, class T> void transfer_each(Wire& wire, T* elements, std::size_t count) {
    if constexpr (is_number<T>) {
        if (count > 0) wire.bytes(elements, count * sizeof(T));
    } else {
        for (std::size_t at = 0; at < count; at++) transfer(wire, elements[at]);
    }
}

template <class Wire> void transfer(Wire& wire, std::string& text) {
    transfer_size(wire, text);
    wire.bytes(text.data(), text.size());
}

template <class Wire, class T> void transfer(Wire& wire, std::vector<T>& list) {
    transfer_size(wire, list);
    transfer_each(wire, list.data(), list.size());
}

template <class Wire> void transfer(Wire& wire, std::vector<bool>& list) {
    transfer_size(wire, list);
    for (auto bit : list) {
        bool value = bit;
        transfer(wire, value);
        bit = value;
    }
}

template <class Wire, class T, std::size_t N> void transfer(Wire& wire, std::array<T, N>& list) {
    transfer_each(wire, list.data(), N);
}

template <class T> T receive() {
    Reader wire;
    T value{};
    transfer(wire, value);
    return value;
}

inline void flush_log() {
    std::cout.flush();
    std::fflush(stdout);
}

template <class T> void reply(T value) {
    flush_log();
    Writer wire;
    transfer(wire, value);
    std::fflush(output);
}

inline void serve_call(const std::vector<void (*)()>& calls) {
    int index = std::fgetc(input);
    if (index == EOF) std::exit(0);
    if (static_cast<std::size_t>(index) >= calls.size()) fail("The interface has no function of that number.");
    calls[index]();
    flush_log();
}

inline void serve(const std::vector<void (*)()>& calls) {
    if (std::getenv("${READY_VARIABLE}")) {
        if (std::ungetc(std::fgetc(input), input) == EOF) fail("${NO_INPUT}");
        for (auto opening = interact_lib::receive<uint32_t>(); opening > 0; opening--) serve_call(calls);
        interact_lib::reply<uint8_t>(${READY_BYTE});
    }
    for (;;) serve_call(calls);
}

}
`;
