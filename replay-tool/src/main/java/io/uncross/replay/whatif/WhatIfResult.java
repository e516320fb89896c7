package io.uncross.replay.whatif;

import java.util.List;
import java.util.Map;

/**
 * What some commands would have changed. Volume, fees and counts are from their block on, and balances are at the end.
 *
 * @param volume by quote denom, as are the fees
 * @param insuranceFunds by ticker
 * @param gains by denom, the accounts that gain most, and likewise the losses
 */
public record WhatIfResult(
        long firstBlock,
        long lastBlock,
        int inserted,
        List<FigureChange> volume,
        List<FigureChange> fees,
        FigureChange liquidations,
        FigureChange deleveragings,
        List<FigureChange> insuranceFunds,
        List<FigureChange> feePool,
        List<FigureChange> communityPool,
        RefusalChanges refusals,
        Map<String, List<FigureChange>> gains,
        Map<String, List<FigureChange>> losses) {
    public static final String CAVEAT =
            "Every trader sends the same commands here as they really did. In life, traders would have reacted to the change, so this is no forecast.";
}
