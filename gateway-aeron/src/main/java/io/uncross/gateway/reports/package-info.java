/**
 * Sends each session the events that concern it: live, and those that it missed before its logon. Start at {@link io.uncross.gateway.reports.ReportRouter}. It runs on the gateway thread, but for replays of the journal, which run on {@code uncross-history}.
 */
package io.uncross.gateway.reports;
