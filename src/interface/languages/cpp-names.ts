import type { Declared } from "../model.ts";
import { type Role, words } from "../respell.ts";

const KEYWORDS: ReadonlySet<string> = words(`alignas alignof and and_eq asm auto bitand bitor break case catch char
  char8_t char16_t char32_t class co_await co_return co_yield compl concept const const_cast consteval constexpr
  constinit continue decltype default delete do double dynamic_cast else explicit export extern false float for friend
  goto if inline int long mutable namespace new noexcept not not_eq nullptr operator or or_eq private protected public
  register reinterpret_cast requires return short signed sizeof static static_assert static_cast switch template this
  thread_local throw true try typedef typeid typename union unsigned using virtual void volatile wchar_t while xor
  xor_eq`);

/** The macros and types of the standard headers that a game might well choose as a name. */
const LIBRARY: ReadonlySet<string> = words(`NULL EOF BUFSIZ INFINITY NAN RAND_MAX INT_MAX INT_MIN EXIT_SUCCESS
  EXIT_FAILURE errno assert offsetof stdin stdout stderr int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t
  uint64_t`);

/** Functions of the C library. They hide a type of their name, but a function can overload them. */
const C_FUNCTIONS: ReadonlySet<string> = words("abort abs clock div exit free index rand random remove system time");

const GLOBAL: ReadonlySet<string> = words("main std interact_lib FILE size_t");

/** The parts of an enum with fields. */
const ENUM_PARTS: ReadonlySet<string> = words("EnumMembers inner variant_id VARIANT_ID");

export function isReserved(name: string, role: Role, owner?: Declared): boolean {
  if (KEYWORDS.has(name) || LIBRARY.has(name)) return true;
  if (role === "type") return GLOBAL.has(name) || C_FUNCTIONS.has(name) || ENUM_PARTS.has(name);
  if (role === "function") return GLOBAL.has(name);
  if (role === "field") return name === "VARIANT_ID";
  // A function that makes a variant would be parsed as a constructor if it had its enum's name.
  return owner?.kind === "enum" && !owner.plain && (name === owner.name || name === "std" || ENUM_PARTS.has(name));
}
