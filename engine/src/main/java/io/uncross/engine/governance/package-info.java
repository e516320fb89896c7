/**
 * Parameters, the launch and the update of markets, and proposals. Start at {@link
 * io.uncross.engine.governance.ProposalPlanner}. It runs on the engine's thread.
 */
package io.uncross.engine.governance;
