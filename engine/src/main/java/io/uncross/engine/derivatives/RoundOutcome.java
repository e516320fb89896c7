package io.uncross.engine.derivatives;

/** How a round ended. Unless it is settled, nothing of it has happened. */
public enum RoundOutcome {
    /** It is applied, or had nothing to do. */
    SETTLED,

    /** It failed the solvency test. A rescue may let it pass. */
    INSOLVENT,

    /** It has a loss that nobody can take, so the market must halt. */
    UNCOVERED
}
