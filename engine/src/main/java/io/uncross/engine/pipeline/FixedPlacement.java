package io.uncross.engine.pipeline;

/** The engine stays on one thread, which may be the gateway's. */
record FixedPlacement(EngineStage engine, StageThread gatewayThread, StageThread engineThread)
        implements EnginePlacement {
    @Override
    public void addToThreads() {
        engineThread.add(engine);
        engineThread.wakeAfterWork(gatewayThread);
    }

    @Override
    public void onInput() {
        if (engineThread != gatewayThread) {
            engineThread.wake();
        }
    }

    @Override
    public void awaitRoom() {
        engineThread.runAllBut(engine);
    }
}
