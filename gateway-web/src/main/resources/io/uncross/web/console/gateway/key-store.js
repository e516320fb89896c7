// Keeps a key between visits. What IndexedDB stores can still sign, and still cannot be exported.

/** @import { TraderKey } from "./keys.js" */

const STORE = "keys";
const NAME = "trader";

/** @returns {Promise<TraderKey | undefined>} */
export function recallKey() {
  return withStore((store) => store.get(NAME));
}

/** @param {TraderKey} key */
export function rememberKey(key) {
  return withStore((store) => store.put(key, NAME));
}

export function forgetKey() {
  return withStore((store) => store.delete(NAME));
}

/**
 * Gives undefined in a browser that allows no storage, where a key lasts only as long as the page.
 * @template T
 * @param {(store: IDBObjectStore) => IDBRequest<T>} use
 */
async function withStore(use) {
  try {
    const opening = indexedDB.open("uncross");
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    const database = await resultOf(opening);
    return await resultOf(use(database.transaction(STORE, "readwrite").objectStore(STORE))).finally(() =>
      database.close(),
    );
  } catch {
    return undefined;
  }
}

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function resultOf(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}
