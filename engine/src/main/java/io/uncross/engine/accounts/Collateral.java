package io.uncross.engine.accounts;

/** What a balance of a cross subaccount stands behind. Such a balance may fall below 0, as a debt that positions secure. */
public interface Collateral {
    /** Is told of each change of what is available. */
    void onAvailableChanged(long before);

    /** Whether this much may leave the balance. The caller checks that it is available. */
    boolean checkCanSpare(long amount);
}
