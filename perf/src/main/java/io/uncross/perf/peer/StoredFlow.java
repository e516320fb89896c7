package io.uncross.perf.peer;

import io.uncross.perf.flow.EncodedCommands;
import io.uncross.perf.harness.TempWorkspace;
import java.io.IOException;
import java.nio.file.Path;

/** A flow in the files that the two sides read. */
record StoredFlow(String name, int commands, Path setUp, Path timed, Path translated) {
    static StoredFlow store(
            String name, int accounts, EncodedCommands setUp, EncodedCommands timed, TempWorkspace workspace)
            throws IOException {
        StoredFlow flow = new StoredFlow(
                name,
                timed.commands(),
                workspace.newPath("set-up"),
                workspace.newPath("flow"),
                workspace.newPath("peer"));
        setUp.write(flow.setUp());
        timed.write(flow.timed());
        PeerFlowWriter.write(accounts, setUp, timed, flow.translated());
        return flow;
    }
}
