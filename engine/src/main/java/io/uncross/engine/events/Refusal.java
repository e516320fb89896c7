package io.uncross.engine.events;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.ItemList;

/**
 * Why the current command or item was refused. Orders, cancels and prices are refused all day, so their checks note
 * the reason here and return false. Other commands throw a {@link RefusedException}.
 *
 * <p>A rule is ASCII, and reads on from the name of its field: "price" "must be above 0".
 */
public final class Refusal {
    ErrorCode error = ErrorCode.NONE;
    String field = "";
    String rule = "";
    long bound;
    int boundPlaces;
    ItemList list = ItemList.NONE;
    int index;

    /** Notes the reason, and returns false for the check to return. */
    public boolean because(ErrorCode code, String faultyField, String brokenRule) {
        return because(code, faultyField, brokenRule, Decimals.ABSENT, 0);
    }

    /** The same, with the number that the rule speaks of, in units of {@code 10^-places}. */
    public boolean because(ErrorCode code, String faultyField, String brokenRule, long units, int places) {
        error = code;
        field = faultyField;
        rule = brokenRule;
        bound = units;
        boundPlaces = places;
        return locate(ItemList.NONE, 0);
    }

    /** Says which item of the command is at fault, and returns false. */
    public boolean locate(ItemList itemList, int itemIndex) {
        list = itemList;
        index = itemIndex;
        return false;
    }

    public ErrorCode error() {
        return error;
    }
}
