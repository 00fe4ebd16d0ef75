import * as z from "zod";

export const openingsSchema = z
  .union([z.string().trim().min(1), z.array(z.record(z.string(), z.unknown())).min(1)], {
    error: "expected the name of a file, or a list with a set of options for each opening",
  })
  .optional()
  .describe(
    "A list with a set of options for each opening, or a file that the game reads. Each opening is played in every rotation of the seats.",
  );
