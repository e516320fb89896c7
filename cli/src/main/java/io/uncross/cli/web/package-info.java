/** The command that runs the web gateway. The main thread only waits for it. */
package io.uncross.cli.web;
