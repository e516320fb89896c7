package io.uncross.replay;

import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.Place;
import io.uncross.protocol.sbe.PlaceFieldsDecoder;

/**
 * Names one balance: a place of money, and a denom.
 *
 * @param owner the id of the account, market or fund; 0 for a pool
 * @param number of the subaccount; otherwise 0
 */
public record BalanceKey(Place place, int owner, long number, String denom) {
    static BalanceKey at(PlaceFieldsDecoder at, String denom) {
        return new BalanceKey(at.place(), at.owner(), at.number(), denom);
    }

    public boolean isOfAccount() {
        return place == Place.WALLET || place == Place.SUBACCOUNT || place == Place.STAKE;
    }

    /** The place of an account, as its statement has it: wallet, stake, or a subaccount such as alice/1. */
    public String placeName(Directory names) {
        return place == Place.SUBACCOUNT ? names.subaccountName(owner, number) : TextForms.word(place);
    }

    /** The place in words, with no denom. */
    String describe(Directory names) {
        return switch (place) {
            case WALLET, STAKE -> "the " + TextForms.word(place) + " of " + names.accountName(owner);
            case SUBACCOUNT -> "subaccount " + names.subaccountName(owner, number);
            case MARKET -> "market " + names.ticker(owner);
            case INSURANCE_FUND -> "the insurance fund of " + names.fundTicker(owner);
            default -> "the " + TextForms.word(place).replace('_', ' ');
        };
    }
}
