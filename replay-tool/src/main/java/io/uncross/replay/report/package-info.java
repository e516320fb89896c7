/**
 * The audit report, as a page of HTML from the templates in src/main/jte. Start at
 * {@link io.uncross.replay.report.AuditReport}. It runs on the caller's thread.
 */
package io.uncross.replay.report;
