package io.uncross.engine.access;

import static java.nio.file.StandardOpenOption.READ;

import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.FundDecoder;
import io.uncross.protocol.sbe.KeyScope;
import io.uncross.protocol.sbe.ListNamesDecoder;
import io.uncross.protocol.sbe.MassCancelDecoder;
import io.uncross.protocol.sbe.OpenAccountDecoder;
import io.uncross.protocol.sbe.PayOutDecoder;
import io.uncross.protocol.sbe.RelayPriceDecoder;
import io.uncross.protocol.sbe.RequireRulesVersionDecoder;
import io.uncross.protocol.sbe.ResumeAccountDecoder;
import io.uncross.protocol.sbe.SetMarketLimitsDecoder;
import io.uncross.protocol.sbe.SetTradingModeDecoder;
import io.uncross.protocol.sbe.SuspendAccountDecoder;

/** What a key of each scope may send. Every list names what is allowed, so a new command starts out barred. */
final class ScopeRules {

    private final TradingScope trading = new TradingScope();
    private final Refusal refusal;

    ScopeRules(Refusal refusal) {
        this.refusal = refusal;
    }

    /** Whether a key of the scope may place and cancel orders. */
    static boolean mayTrade(KeyScope scope) {
        return scope == KeyScope.FULL || scope == KeyScope.TRADING;
    }

    static boolean isForOperatorOnly(KeyScope scope) {
        return scope == KeyScope.CASHIER || scope == KeyScope.RISK;
    }

    boolean checkCovers(KeyScope scope, Command command) {
        int template = command.templateId();
        return switch (scope) {
            case FULL -> true;
            case TRADING -> check(trading.covers(command), "must not be sent with a key that is limited to trading");
            case READ -> check(Templates.isQuery(template), "must be a query, with a key whose scope is read");
            case FEEDER -> check(isForFeeder(template), "must be relay_price, with a key whose scope is feeder");
            case CASHIER ->
                check(
                        Templates.isQuery(template) || isForCashier(template),
                        "must be a query, open_account, fund or pay_out, with a key whose scope is cashier");
            case RISK ->
                check(
                        Templates.isQuery(template) || isForRisk(template),
                        "must be a query, set_trading_mode, set_market_limits, suspend_account, resume_account or mass_cancel,"
                                + " with a key whose scope is risk");
            case NONE, NULL_VAL -> throw new IllegalArgumentException("a registered key has a scope");
        };
    }

    /** A client needs the names before it can write any command, and a command file may start by asking for its rules. */
    private static boolean isForFeeder(int template) {
        return template == RelayPriceDecoder.TEMPLATE_ID
                || template == ListNamesDecoder.TEMPLATE_ID
                || template == RequireRulesVersionDecoder.TEMPLATE_ID;
    }

    private static boolean isForCashier(int template) {
        return template == OpenAccountDecoder.TEMPLATE_ID
                || template == FundDecoder.TEMPLATE_ID
                || template == PayOutDecoder.TEMPLATE_ID;
    }

    private static boolean isForRisk(int template) {
        return template == SetTradingModeDecoder.TEMPLATE_ID
                || template == SetMarketLimitsDecoder.TEMPLATE_ID
                || template == SuspendAccountDecoder.TEMPLATE_ID
                || template == ResumeAccountDecoder.TEMPLATE_ID
                || template == MassCancelDecoder.TEMPLATE_ID;
    }

    private boolean check(boolean covered, String rule) {
        return refusal.check(covered, ErrorCode.UNAUTHORIZED, "op", rule);
    }
}
