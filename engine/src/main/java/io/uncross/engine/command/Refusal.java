package io.uncross.engine.command;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_AMOUNT;
import static io.uncross.protocol.sbe.ErrorCode.UNAUTHORIZED;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.uncross.engine.math.Decimal;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.ItemList;
import org.jspecify.annotations.Nullable;

/**
 * Why the current command or item was refused. There is one way to refuse: note the reason here, and return false. A
 * method that looks something up or builds it returns null instead. Nothing is thrown and nothing is allocated, since
 * orders and cancels are refused all day.
 *
 * <p>Throughout the rules, a method named {@code check...} follows this, and changes nothing else.
 *
 * <p>A rule is ASCII, and reads on from the name of its field: "price" "must be above 0".
 */
@CheckReturnValue
public final class Refusal {
    ErrorCode error = ErrorCode.NONE;
    String field = "";
    String rule = "";
    long bound;
    int boundPlaces;
    ItemList list = ItemList.NONE;
    int index;

    /** Notes the reason, and returns false. */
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
        return inItem(ItemList.NONE, 0);
    }

    /** Says which item of the command the noted reason is about, and returns false. */
    public boolean inItem(ItemList itemList, int itemIndex) {
        list = itemList;
        index = itemIndex;
        return false;
    }

    /** Makes the noted reason the cause of another, and returns false. */
    public boolean asCauseOf(ErrorCode code, String outerField, String lead) {
        return because(code, outerField, lead + field + " " + rule, bound, boundPlaces);
    }

    public boolean check(boolean holds, ErrorCode code, String faultyField, String brokenRule) {
        return holds || because(code, faultyField, brokenRule);
    }

    public boolean check(boolean holds, ErrorCode code, String faultyField, String brokenRule, long units, int places) {
        return holds || because(code, faultyField, brokenRule, units, places);
    }

    /** Returns what was looked up, and notes the reason if that is null. */
    public <T> @Nullable T checkFound(@Nullable T found, ErrorCode code, String faultyField, String brokenRule) {
        return check(found != null, code, faultyField, brokenRule) ? found : null;
    }

    public boolean checkOperator(Command command) {
        return check(command.sender() == Templates.OPERATOR, UNAUTHORIZED, "sender", "must be the operator");
    }

    /** The first check of every amount. */
    public boolean checkPositive(Decimal amount) {
        return check(amount.isPositive(), INVALID_AMOUNT, "amount", "must be above 0");
    }

    public boolean checkLength(String text, int mostBytes, ErrorCode code, String faultyField) {
        int bytes = text.getBytes(UTF_8).length;
        return (bytes >= 1 && bytes <= mostBytes)
                || because(code, faultyField, "must have 1 to " + mostBytes + " bytes");
    }

    public ErrorCode error() {
        return error;
    }
}
