// Makes all that a package holds: the bundle, its types and a static launcher.
await import("./build.js");
await import("./build-types.js");
try {
  await import("./pack-launcher.js");
} catch (error) {
  // An install from git can still compile an ordinary launcher on first use.
  if (process.env.npm_command === "pack" || process.env.npm_command === "publish") throw error;
  console.error(`No static launcher was made: ${error.message}`);
}
