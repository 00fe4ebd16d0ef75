// Makes a fresh clone ready: npm packages and the build. With --tests the Debian packages that tests use take the
// build's place, and with --packages nothing does.
import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

/** Each Debian package that tests use, with a shell command that succeeds where it is not needed. */
const TEST_PACKAGES = {
  "build-essential": "command -v cc && command -v c++ && command -v make",
  python3: "command -v python3",
  "python3-zmq": "/usr/bin/python3 -c 'import zmq'",
  "python3-numpy": "/usr/bin/python3 -c 'import numpy'",
  "python3-grpcio": "/usr/bin/python3 -c 'import grpc'",
  "python3-protobuf": "/usr/bin/python3 -c 'import google.protobuf'",
  "python3-websockets": "/usr/bin/python3 -c 'import websockets'",
  "default-jdk-headless": "command -v javac",
  rustc: "command -v rustc",
  cargo: "command -v cargo",
  "golang-go": "command -v go",
  ruby: "command -v ruby",
  "php-cli": "command -v php",
  bubblewrap: "command -v bwrap",
  "redis-server": "command -v redis-server",
  chromium: "command -v chromium",
  "gcc-aarch64-linux-gnu": "command -v aarch64-linux-gnu-gcc || [ $(uname -m) != x86_64 ]",
  "libc6-dev-arm64-cross": "[ -d /usr/aarch64-linux-gnu/include ] || [ $(uname -m) != x86_64 ]",
  git: "command -v git",
  stockfish: "[ -x /usr/games/stockfish ]",
  "pgn-extract": "[ -x /usr/games/pgn-extract ]",
  "ethereal-chess": "[ -x /usr/games/ethereal-chess ]",
  "fairy-stockfish": "[ -x /usr/games/fairy-stockfish ]",
  glaurung: "[ -x /usr/games/glaurung ]",
  toga2: "[ -x /usr/games/toga2 ]",
  gnuchess: "[ -x /usr/games/gnuchess ]",
  // Its package starts a server on every address, which nobody wants on their own machine.
  nginx: 'command -v nginx || [ -x /usr/sbin/nginx ] || [ -z "$CI" ]',
  tmux: "command -v tmux",
  zsh: "command -v zsh",
  strace: "command -v strace",
  openssl: "command -v openssl",
};

const succeeds = (command) => spawnSync("sh", ["-c", command], { stdio: "ignore" }).status === 0;

/** Set-up talks on standard error, which leaves standard output to Sky. */
const run = (command, ...args) => spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2] }).status === 0;

function installNpmPackages() {
  const installed = `${root}node_modules/.package-lock.json`;
  if (existsSync(installed) && statSync(installed).mtimeMs >= statSync(`${root}package-lock.json`).mtimeMs) return;
  // An npm that is installing Sky passes its own settings down, such as --global.
  const here = ["--global=false", "--location=user", "--include=dev", "--include=optional"];
  if (!run("npm", "ci", ...here, "--ignore-scripts", "--no-audit", "--loglevel=error")) process.exit(1);
}

function installDebianPackages() {
  const missing = Object.keys(TEST_PACKAGES).filter((name) => !succeeds(TEST_PACKAGES[name]));
  if (missing.length === 0) return;
  const asRoot = process.getuid() === 0 ? [] : ["sudo", "-n"];
  // With SYSTEMD_OFFLINE, a package that holds a server does not start it.
  const quietly = ["DEBIAN_FRONTEND=noninteractive", "SYSTEMD_OFFLINE=1"];
  const apt = (...args) => run(...asRoot, "env", ...quietly, "apt-get", "-qq", ...args);
  const mayInstall = succeeds(`${asRoot.join(" ")} apt-get --version`);
  if (mayInstall && apt("update") && apt("install", "-y", "--no-install-recommends", ...missing)) return;
  console.error(`Tests that need these packages will be skipped: sudo apt-get install ${missing.join(" ")}`);
  if (process.env.CI) process.exit(1);
}

// npm itself may be installing them at this moment.
const underNpm = process.argv.includes("--packages") && existsSync(`${root}node_modules`);
if (!underNpm) installNpmPackages();
// The test runner builds for itself, so that a test never meets a stale bundle.
if (process.argv.includes("--tests")) installDebianPackages();
else if (!process.argv.includes("--packages") && !run(process.execPath, "scripts/build.js")) process.exit(1);
