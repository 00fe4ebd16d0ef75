import type { UploadedFile } from "../../../arena/submissions/upload.ts";
import { isClutter } from "../../../bot/find/clutter.ts";

/** A file or a folder that a person chose. It is sent as it was saved, and the arena decodes it. */
export interface Picked {
  name: string;
  files: { path: string; file: File }[];
  bytes: number;
}

export function pickFiles(chosen: readonly File[]): Picked | undefined {
  const [first] = chosen;
  if (!first) return undefined;
  const folder = first.webkitRelativePath.split("/")[0];
  const files = chosen
    .map((file) => ({ file, path: folder ? file.webkitRelativePath.slice(folder.length + 1) : file.name }))
    .filter(({ path }) => !folder || !isClutter(path));
  return { name: folder || first.name, files, bytes: files.reduce((sum, { file }) => sum + file.size, 0) };
}

export function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(";base64,")[1] ?? "");
    reader.onerror = () => reject(new Error(`${file.name} cannot be read. If it has changed, choose it again.`));
    reader.readAsDataURL(file);
  });
}

/** A browser does not report which files are executable, so every file in a folder is marked executable. */
export function encodeFiles({ files }: Picked): Promise<UploadedFile[]> {
  return Promise.all(files.map(async ({ path, file }) => ({ path, content: await base64Of(file), executable: true })));
}
