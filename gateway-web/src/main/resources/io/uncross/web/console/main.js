// Starts the console. Data flows one way: gateway/ talks to the server, model/ keeps what it says, and pages/ draws
// that from panels/, charts/ and widgets/. Text reaches the page only as text nodes, never as markup.

import { drawWith, redraw } from "./lib/redraw.js";
import { Exchange } from "./model/exchange.js";
import { frame } from "./pages/frame.js";
import { Router } from "./pages/router.js";
import { render } from "./vendor/preact.js";

/** Keeps the clocks moving, and lets each resource on the page notice that it is due. */
const TICK_MILLIS = 250;

const exchange = new Exchange();
const router = new Router(exchange);
const root = /** @type {HTMLElement} */ (document.getElementById("console"));

drawWith(() => render(frame(exchange, router), root));
setInterval(redraw, TICK_MILLIS);
