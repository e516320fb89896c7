package io.uncross.engine.params;

/**
 * The ways in which later rules differ from version 1. A rule asks {@link Rules#has} for one of these by name, and keeps
 * the old behaviour beside the new, since a journal must replay to its old results for ever.
 */
public enum RuleChange {
    /** A trigger price is refused on an order that is not conditional, where it used to be ignored. */
    STRAY_TRIGGER_PRICE_IS_REFUSED(2);

    /** The first version of the rules that has the change. */
    final int since;

    RuleChange(int since) {
        this.since = since;
    }
}
