package io.uncross.replay.orders;

import java.util.Map;

/**
 * One thing that happened to an order.
 *
 * @param orderId 0 for an order that was refused
 * @param step accepted, refused, queued, rested, filled, reduced, replaced, triggered, cancelled or open
 * @param text the same in words
 * @param facts the values in the text, by name
 */
public record OrderStep(
        long time, long block, long sequence, long orderId, String step, String text, Map<String, String> facts) {}
