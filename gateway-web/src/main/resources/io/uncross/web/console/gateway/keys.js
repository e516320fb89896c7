// A trader's Ed25519 key. WebCrypto holds the private half, and gives it to no script, this one included.

const ED25519 = "Ed25519";
const PEM = /-----BEGIN PRIVATE KEY-----([^-]+)-----END PRIVATE KEY-----/;
const MAX_FILE_BYTES = 16 * 1024;
const LOGON_PREFIX = "Uncross logon 2";

/** @typedef {{privateKey: CryptoKey, publicKey: string}} TraderKey The public key is in hex. */

/**
 * Reads a file that `uncross keygen` or `openssl genpkey -algorithm ed25519` wrote.
 * @param {File} file
 * @returns {Promise<TraderKey>}
 */
export async function readKey(file) {
  const base64 = PEM.exec(await file.slice(0, MAX_FILE_BYTES).text())?.[1];
  if (!base64) {
    const hint = file.name.endsWith(".pub") ? "; choose the file without .pub" : "";
    throw new Error(`the file is not an unencrypted private key in PEM${hint}`);
  }
  const subtle = webCrypto();
  try {
    const der = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    // WebCrypto has no call that derives the public half, so an exportable copy lives for this moment.
    const { x = "" } = await subtle.exportKey("jwk", await subtle.importKey("pkcs8", der, ED25519, true, ["sign"]));
    const publicKey = await subtle.importKey("jwk", { kty: "OKP", crv: ED25519, x }, ED25519, true, ["verify"]);
    return await traderKey(await subtle.importKey("pkcs8", der, ED25519, false, ["sign"]), publicKey);
  } catch (error) {
    const unsupported = error instanceof DOMException && error.name === "NotSupportedError";
    throw new Error(unsupported ? "this browser is too old to sign with Ed25519" : "the file is not an Ed25519 key");
  }
}

export async function generateKey() {
  const pair = /** @type {CryptoKeyPair} */ (await webCrypto().generateKey(ED25519, false, ["sign", "verify"]));
  return traderKey(pair.privateKey, pair.publicKey);
}

/**
 * Signs a logon, and nothing else that a gateway might ask for.
 * @param {TraderKey} key
 * @param {string} hex
 */
export async function signLogon(key, hex) {
  const message = Uint8Array.from(hex.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
  if (!new TextDecoder().decode(message).startsWith(LOGON_PREFIX)) {
    throw new Error("the gateway asked for a signature of something other than a logon");
  }
  return toHex(await webCrypto().sign(ED25519, key.privateKey, message));
}

/**
 * @param {CryptoKey} privateKey
 * @param {CryptoKey} publicKey
 * @returns {Promise<TraderKey>}
 */
async function traderKey(privateKey, publicKey) {
  return { privateKey, publicKey: toHex(await webCrypto().exportKey("raw", publicKey)) };
}

function webCrypto() {
  if (!isSecureContext) {
    throw new Error("a browser signs only on a page that comes over HTTPS or from localhost");
  }
  return crypto.subtle;
}

/** @param {ArrayBuffer} buffer */
function toHex(buffer) {
  return Array.from(new Uint8Array(buffer), (byte) => byte.toString(16).padStart(2, "0")).join("");
}
