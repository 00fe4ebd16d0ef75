import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, onTestFinished } from "vitest";
import { packagePath } from "../../base/package.ts";
import { temporaryFolder } from "../../testing/index.ts";
import { until } from "../../tournament/testing/project.ts";

/** An empty folder with `sky` on the PATH, for a user who has a name in git and no saved logins. */
export function userShell(variables: Record<string, string> = {}) {
  const [folder, bin] = [temporaryFolder(), temporaryFolder()];
  const config = temporaryFolder({ gitconfig: "[user]\nname = test\nemail = test@example.org\n" });
  symlinkSync(packagePath("bin/sky.js"), join(bin, "sky"));
  symlinkSync(process.execPath, join(bin, "node"));
  const env = {
    ...variables,
    PATH: `${bin}:${variables.PATH ?? process.env.PATH}`,
    NO_COLOR: "1",
    FORCE_COLOR: undefined,
    XDG_CONFIG_HOME: config,
    GIT_CONFIG_GLOBAL: join(config, "gitconfig"),
  };
  const shell = (lines: string) =>
    execa("sh", ["-ec", lines], { cwd: folder, env, all: true, reject: false, input: "" });

  /** Runs lines in one shell, expects success, and gives all output. */
  async function type(lines: string) {
    const { all, exitCode } = await shell(lines);
    expect(exitCode, `${lines}\n${all}`).toBe(0);
    return `${all}\n`;
  }

  /** Starts a server, which runs until the test ends. Returns its output once it has printed its address. */
  async function serve(command: string) {
    const server = shell(`exec ${command}`);
    onTestFinished(async () => {
      server.kill();
      await server;
    });
    let output = "";
    server.all.on("data", (chunk) => {
      output += chunk;
    });
    await until(() => server.exitCode !== null || (/^http:.*\n/m.test(output) && /Ctrl-C/.test(output)));
    expect(server.exitCode, output).toBeNull();
    return output;
  }
  return { folder, type, serve };
}
