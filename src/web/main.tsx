/// <reference types="vite/client" />
import "./styles/index.css";
import { render } from "preact";
import { App } from "./app/app.tsx";
import { prefixLinks } from "./app/base.ts";

prefixLinks();
render(<App />, document.body);
