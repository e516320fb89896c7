package io.uncross.replay.orders;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Why a block's auction in one market traded as it did.
 *
 * @param clearing null if nothing traded
 * @param why in words
 * @param orders the new orders, and the resting ones that traded: buys and then sells, each in their turn
 * @param tradedOutside the quantity that market orders, atomic orders and liquidations traded in the block
 */
public record AuctionExplanation(
        @Nullable ClearingFacts clearing, String why, List<AuctionOrder> orders, BigDecimal tradedOutside) {
    /**
     * The price, and what it was chosen from.
     *
     * @param lowestBuy the limit of the last buy that traded, which is the highest possible price
     * @param highestSell the limit of the last sell that traded, which is the lowest possible price
     * @param reference the middle of the resting book before the auction, or null if there was none
     * @param mark null in a market with no mark price
     */
    public record ClearingFacts(
            BigDecimal price,
            BigDecimal quantity,
            BigDecimal lowestBuy,
            BigDecimal highestSell,
            @Nullable BigDecimal reference,
            @Nullable BigDecimal mark) {}

    /**
     * An order's part in the auction.
     *
     * @param quantity what was unfilled when the auction began
     * @param outcome what became of the rest: filled if there was none, rests, or cancelled with the reason
     */
    public record AuctionOrder(
            long orderId,
            String subaccount,
            String cid,
            String side,
            String type,
            boolean isNew,
            BigDecimal price,
            BigDecimal quantity,
            BigDecimal filled,
            String outcome) {}
}
