/**
 * Who may send what: keys, their scopes, and the numbered streams that apply each request once. Start at {@link
 * io.uncross.engine.access.AccessControl}. It runs on the engine's thread.
 */
package io.uncross.engine.access;
