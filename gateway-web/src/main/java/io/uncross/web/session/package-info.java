/**
 * Logons, tokens, and the sessions at the node that carry traders' commands. Start at {@code PendingLogons} and
 * {@code KeySession}. The gateway's thread runs it.
 */
package io.uncross.web.session;
