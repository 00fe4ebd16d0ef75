// The echo server as a program, which prints its address.
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { createEchoServer } from "./echo-server.ts";

const server: Server = createEchoServer(Number(process.argv[2]));
server.listen(0, "127.0.0.1", () => console.log(`ws://127.0.0.1:${(server.address() as AddressInfo).port}/`));
