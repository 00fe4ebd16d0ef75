import { InputError } from "../base/errors.ts";
import { didYouMean, excerpt } from "../base/text.ts";
import { MAX_DEPTH, nameProblem, sizeProblem, TOO_DEEP, unknownTypeProblem } from "./checks.ts";
import { type Declared, type Field, type Interface, isBuiltin, type Signature, type Type } from "./model.ts";
import { mistakeAt, type Source, type Token, tokenize } from "./tokenize.ts";

const MAX_CHARACTERS: number = 2 ** 20;
const MAX_FUNCTIONS: number = 256;
const MAX_VARIANTS: number = 65_535;

/** Recursive descent, in one pass: a type is declared before it is used, so each name is resolved where it stands. */
class Parser {
  readonly #source: Source;
  readonly #tokens: Token[];
  readonly #types: Map<string, Declared> = new Map();
  readonly #functions: Signature[] = [];
  /** Types and functions share one namespace, as they do in the generated code. */
  readonly #itemNames: Set<string> = new Set();
  #item: string = "";
  #position: number = 0;

  constructor(source: Source) {
    this.#source = source;
    this.#tokens = tokenize(source);
  }

  file(): Interface {
    this.#refuse(this.#next.kind === "end" && "The file declares no type and no function.");
    while (this.#next.kind !== "end") {
      if (this.#accept("type")) this.#typeItem();
      else if (this.#accept("function")) this.#functionItem();
      else this.#expected('"type" or "function"', didYouMean(this.#next.text, ["type", "function"]));
      if (this.#accept(";")) continue;
      const { offset, text } = this.#tokens[this.#position - 1] as Token;
      throw mistakeAt(this.#source, offset + text.length, `Expected ";" to end the declaration of "${this.#item}".`);
    }
    return { types: [...this.#types.values()], functions: this.#functions };
  }

  #typeItem(): void {
    const at = this.#next;
    const name = this.#itemName();
    let type: Declared;
    if (this.#accept("struct")) {
      type = { kind: "struct", name, fields: this.#fields("{", "}") };
      this.#refuse(type.fields.length === 0 && "A struct needs at least one field.", at);
    } else if (this.#accept("enum")) {
      const variants = this.#list("{", "}", (name) => ({
        name,
        fields: this.#next.text === "{" ? this.#fields("{", "}") : [],
      }));
      this.#refuse(variants.length === 0 && "An enum needs at least one variant.", at);
      this.#refuse(variants.length > MAX_VARIANTS && `An enum may have at most ${MAX_VARIANTS} variants.`, at);
      type = { kind: "enum", name, variants, plain: variants.every(({ fields }) => fields.length === 0) };
    } else type = { kind: "alias", name, target: this.#type() };
    this.#refuse(sizeProblem(type), at);
    this.#types.set(name, type);
  }

  #functionItem(): void {
    this.#refuse(this.#functions.length === MAX_FUNCTIONS && `There may be at most ${MAX_FUNCTIONS} functions.`);
    const name = this.#itemName();
    const parameters = this.#fields("(", ")");
    this.#functions.push({ name, parameters, result: this.#accept("->") ? this.#type() : undefined });
  }

  #itemName(): string {
    this.#item = this.#name(this.#itemNames);
    this.#expect("=");
    return this.#item;
  }

  #fields(open: string, close: string): Field[] {
    return this.#list(open, close, (name) => {
      this.#expect(":");
      return { name, type: this.#type() };
    });
  }

  /** Entries that each start with a name of their own. */
  #list<Entry>(open: string, close: string, rest: (name: string) => Entry): Entry[] {
    const names = new Set<string>();
    const entries: Entry[] = [];
    this.#expect(open);
    while (!this.#accept(close)) {
      entries.push(rest(this.#name(names)));
      if (!this.#accept(",") && this.#next.text !== close) this.#expected(`"," or "${close}"`);
    }
    return entries;
  }

  #type(depth: number = 0): Type {
    const at = this.#next;
    if (!this.#accept("[")) return this.#namedType();
    this.#refuse(depth === MAX_DEPTH && TOO_DEEP, at);
    const element = this.#type(depth + 1);
    const type: Type = { kind: "array", element, length: this.#accept(";") ? this.#length() : undefined };
    this.#expect("]");
    this.#refuse(sizeProblem(type), at);
    return type;
  }

  #namedType(): Type {
    const { kind, text: name } = this.#next;
    if (kind !== "word") this.#expected("a type");
    const type: Type | undefined = isBuiltin(name) ? { kind: "builtin", name } : this.#types.get(name);
    if (!type) this.#fail(unknownTypeProblem(name, this.#item, this.#types, this.#tokens.slice(this.#position)));
    this.#position++;
    return type;
  }

  #length(): number {
    if (this.#next.kind !== "number") this.#expected("the array's length");
    const length = Number(this.#next.text);
    this.#refuse(length === 0 && "An array's length must be at least 1.");
    this.#position++;
    return length;
  }

  #name(taken: Set<string>): string {
    const { kind, text } = this.#next;
    if (kind !== "word") this.#expected("a name");
    this.#refuse(nameProblem(text, taken));
    taken.add(text);
    this.#position++;
    return text;
  }

  get #next(): Token {
    return this.#tokens[this.#position] as Token;
  }

  #accept(text: string): boolean {
    if (this.#next.text !== text) return false;
    this.#position++;
    return true;
  }

  #expect(text: string): void {
    if (!this.#accept(text)) this.#expected(`"${text}"`);
  }

  #expected(what: string, hint: string = ""): never {
    const found = this.#next.kind === "end" ? "the file ends" : `found "${excerpt(this.#next.text, 40)}"`;
    this.#fail(`Expected ${what}, but ${found}.${hint}`);
  }

  #refuse(problem: string | false | undefined, at: Token = this.#next): void {
    if (problem) this.#fail(problem, at);
  }

  #fail(message: string, at: Token = this.#next): never {
    throw mistakeAt(this.#source, at.offset, message);
  }
}

/** Reads and checks the text of a `.game` file. An `InputError` shows the first mistake, under the file's `name`. */
export function parseInterface(text: string, name: string = "interface"): Interface {
  if (text.length > MAX_CHARACTERS) throw new InputError(`${name} has more than ${MAX_CHARACTERS} characters.`);
  return new Parser({ name, text }).file();
}
