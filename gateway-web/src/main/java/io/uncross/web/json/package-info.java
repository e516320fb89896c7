/**
 * What every part of the gateway shares: JSON values, and the failure that a caller is told of. Any thread may use them.
 */
package io.uncross.web.json;
