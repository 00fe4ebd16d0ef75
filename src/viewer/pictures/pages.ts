import { gunzipSync, gzipSync } from "node:zlib";
import { PAGE_FRAMES } from "../api.ts";

/** Gzip, quickly. It is a copy, since zlib's own result keeps a whole chunk of memory alive. */
export const pack = (json: string): Buffer => Buffer.from(gzipSync(json, { level: 1 }));

/** A long list of JSON values in little memory: each full page is a compressed JSON array. */
export class Pages<Item> {
  readonly #full: Buffer[] = [];
  #open: string[] = [];
  #bytes: number = 0;

  get length(): number {
    return this.#full.length * PAGE_FRAMES + this.#open.length;
  }

  /** The memory that the full pages take. */
  get bytes(): number {
    return this.#bytes;
  }

  add(json: string): void {
    if (this.#open.push(json) < PAGE_FRAMES) return;
    const page = this.#pack();
    this.#full.push(page);
    this.#bytes += page.length;
    this.#open = [];
  }

  /** A page as gzip. The last may be short, and those past it are empty. */
  packed(page: number): Buffer {
    return this.#full[page] ?? (page === this.#full.length ? this.#pack() : pack("[]"));
  }

  items(page: number): Item[] {
    return JSON.parse(gunzipSync(this.packed(page)).toString()) as Item[];
  }

  #pack(): Buffer {
    return pack(`[${this.#open.join(",")}]`);
  }
}
