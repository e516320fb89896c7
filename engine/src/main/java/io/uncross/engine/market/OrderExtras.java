package io.uncross.engine.market;

/** The terms that few orders have. They are kept beside the order, so that all other orders stay small. */
final class OrderExtras {
    /** The trigger price as it was sent, or 0. */
    long triggerMantissa;

    byte triggerExponent;

    /** The block that cancels the order, or 0; and its place among the orders that have one. */
    long expirationBlock;

    int blockSlot;

    /** The time that cancels the order, or 0; and its place among the orders that have one. */
    long expiresAt;

    int timeSlot;

    /** The price that a market order was sent with, if the price band has replaced it; or 0. */
    long sentPriceMantissa;

    byte sentPriceExponent;

    static boolean areNeededFor(OrderRequest request) {
        return request.triggerPrice().isPositive()
                || request.expirationBlock() != 0
                || request.options().hasExpiry()
                || request.isCutByBand();
    }

    OrderExtras clear() {
        triggerMantissa = 0;
        triggerExponent = 0;
        expirationBlock = 0;
        expiresAt = 0;
        sentPriceMantissa = 0;
        sentPriceExponent = 0;
        return this;
    }

    void takeFrom(OrderRequest request) {
        if (request.triggerPrice().isPositive()) {
            triggerMantissa = request.triggerPrice().mantissa();
            triggerExponent = (byte) request.triggerPrice().exponent();
        }
        expirationBlock = request.isConditional() ? 0 : request.expirationBlock();
        if (request.options().hasExpiry()) {
            expiresAt = request.options().expiresAt();
        }
        if (request.isCutByBand()) {
            sentPriceMantissa = request.sentPrice().mantissa();
            sentPriceExponent = (byte) request.sentPrice().exponent();
        }
    }
}
