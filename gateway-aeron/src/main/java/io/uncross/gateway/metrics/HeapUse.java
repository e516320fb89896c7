package io.uncross.gateway.metrics;

/** The JVM's heap at one moment. What is used includes garbage that has yet to be collected. */
public record HeapUse(long maxBytes, long usedBytes) {
    public static HeapUse now() {
        Runtime runtime = Runtime.getRuntime();
        return new HeapUse(runtime.maxMemory(), runtime.totalMemory() - runtime.freeMemory());
    }

    public long freeBytes() {
        return maxBytes - usedBytes;
    }
}
