package io.uncross.perf.peer;

/** How much of each exchange a run goes through. */
public enum ComparisonScope {
    ENGINE("engine; the peer's bare book", "engine_vs_peer_book"),
    SMALL_BLOCKS("the same, 20 commands a block", "small_blocks_vs_peer_book"),
    PIPELINE("pipeline, journal off", "pipeline_vs_peer_pipeline"),
    JOURNALED("pipeline, journal on", "journaled_vs_peer_journaled");

    final String label;
    final String ratioKey;

    ComparisonScope(String label, String ratioKey) {
        this.label = label;
        this.ratioKey = ratioKey;
    }

    boolean usesPipeline() {
        return this == PIPELINE || this == JOURNALED;
    }
}
