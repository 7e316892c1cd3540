import "./styles/index.css";
import { App } from "./app";
import { listen, send } from "./host";

const app = new App();
document.body.append(app.element);
listen((message) => app.receive(message));
// Canvases hold the colours that they were drawn with, and VS Code sets a theme's on these two elements.
const themeWatcher = new MutationObserver(() => app.drawSoon());
themeWatcher.observe(document.documentElement, { attributeFilter: ["style"] });
themeWatcher.observe(document.body, { attributeFilter: ["class"] });
send({ type: "ready" });
