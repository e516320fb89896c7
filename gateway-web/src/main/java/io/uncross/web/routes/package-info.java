/**
 * What each route does, and the OpenAPI document that describes them. The gateway's thread runs all but the reads of
 * {@code HistoryReader}.
 */
package io.uncross.web.routes;
