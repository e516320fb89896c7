/** What both ends of a connection share. The node uses it too; a trading program has no need of it. */
package io.uncross.client.transport;
