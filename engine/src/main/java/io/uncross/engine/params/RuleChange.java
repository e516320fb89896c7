package io.uncross.engine.params;

/**
 * The ways in which later rules differ from version 1. A rule asks {@link Rules#has} for one of these by name, and keeps
 * the old behaviour beside the new, since a journal must replay to its old results for ever. The numbers are those of
 * the manual's table of differences.
 */
public enum RuleChange {
    /** 1. A fund backs a market only if it has the same ticker, denom, feed and expiry, and not only the same id. */
    FUND_MUST_MATCH_ITS_MARKET(2),

    /** 2. An order whose fill its subaccount cannot pay for is invalid, and no fund pays an older debt. */
    NO_FILL_OVERDRAWS(2),

    /** 3. A market that cannot hold a price keeps its mark and is stale, where it had the price refused. */
    NO_MARKET_BLOCKS_A_PRICE(2),

    /** 4. A fund's shares are divided by a power of ten, where their overflow refused underwriting. */
    FUND_SHARES_ARE_RESCALED(2),

    /** 5. A new tick may give a market another scale. */
    TICK_MAY_CHANGE_THE_SCALE(2),

    /** 6. An account may make only so many funds that have no market. */
    IDLE_FUNDS_ARE_LIMITED(2),

    /** 7. Cancels work while trading is off, and an unknown market to cancel all in is a failed item. */
    CANCELS_ALWAYS_WORK(2),

    /** 8. No conditional order triggers while its kind of trading is off. */
    NO_TRIGGERS_WHILE_OFF(2),

    /** 9. The updates of a market in one block add up, and every check sees those accepted before. */
    UPDATES_ADD_UP(2),

    /** 10. A refund shares out all that a market holds, and what a settlement leaves goes to the fund. */
    SETTLEMENT_LEAVES_NOTHING(2),

    /** 11. A hundredfold move of a price is refused, where it was dropped. The operator may relay any price. */
    PRICE_JUMP_IS_REFUSED(2),

    /** 12. The premium takes all trades of a second, and not only those of its first trading block. */
    PREMIUM_TAKES_A_WHOLE_SECOND(2),

    /** 13. A closing order needs no minimum or quantity tick, and a triggered one takes neither check again. */
    POSITIONS_CAN_ALWAYS_CLOSE(2),

    /** 14. Margin can be added in a paused market. */
    MARGIN_CAN_BE_ADDED_IN_A_PAUSE(2),

    /** 15. A trigger price is refused on an order that is not conditional, where it was ignored. */
    STRAY_TRIGGER_PRICE_IS_REFUSED(2),

    /** 16. The owner gets no reward for its own liquidation, and a stranger cannot probe for positions. */
    LIQUIDATION_FAVOURS_NOBODY(2),

    /** 17. A key that is limited to trading may name only its own account as fee recipient. */
    TRADING_KEY_KEEPS_ITS_FEES(2),

    /** 18. The operator's last full key cannot be revoked or limited. */
    OPERATOR_KEEPS_A_FULL_KEY(2),

    /** 19. A tier is dropped with the stake or the grant that it rested on. */
    TIERS_FOLLOW_STAKE(2),

    /** 20. A provider's relayers may make only so many symbols. */
    PROVIDER_SYMBOLS_ARE_LIMITED(2),

    /** A stream remembers when it last had a session, so that a position of another history is refused. */
    STREAMS_KNOW_THEIR_HISTORY(2),

    /** The engine stops when an invariant breaks. It changes no result. */
    ENGINE_CHECKS_ITSELF(2);

    /** The first version of the rules that has the change. */
    final int since;

    RuleChange(int since) {
        this.since = since;
    }
}
