package io.uncross.engine.orders;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.UNAUTHORIZED;

import io.uncross.engine.accounts.AccountControls;
import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.CancelAllAfterDecoder;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.ResumeAccountDecoder;
import io.uncross.protocol.sbe.SuspendAccountDecoder;

/** The two controls that take an account's orders away: its dead man's switch, and its suspension by the operator. */
public final class AccountControlHandler {
    private static final long MAX_TIMER_SECONDS = 86_400;

    private final Accounts accounts;
    private final AccountControls controls;
    private final MassCancelHandler cancels;
    private final CurrentBlock block;
    private final Refusal refusal;

    public AccountControlHandler(
            Accounts accounts,
            AccountControls controls,
            MassCancelHandler cancels,
            CurrentBlock block,
            Refusal refusal) {
        this.accounts = accounts;
        this.controls = controls;
        this.cancels = cancels;
        this.block = block;
        this.refusal = refusal;
    }

    public boolean cancelAllAfter(Command command) {
        long seconds =
                Decimal.of(command.as(new CancelAllAfterDecoder()).seconds()).scaled(0);
        if (!(refusal.check(
                        seconds >= 0 && seconds <= MAX_TIMER_SECONDS,
                        INVALID_COMMAND,
                        "seconds",
                        "must be a whole number from 0 to",
                        MAX_TIMER_SECONDS,
                        0)
                && refusal.check(
                        command.sender() != Templates.OPERATOR,
                        UNAUTHORIZED,
                        "sender",
                        "must be an account, since the operator has no orders"))) {
            return false;
        }
        if (seconds == 0) {
            controls.removeTimer(command.sender());
        } else {
            controls.setTimer(command.sender(), block.now() + seconds);
        }
        return true;
    }

    /** At the beginning of a block. */
    public void fireDueTimers() {
        for (int account = controls.takeDueTimer(block.now());
                account != AccountControls.NO_ACCOUNT;
                account = controls.takeDueTimer(block.now())) {
            cancels.cancelOrdersOf(account, order -> !outlivesTimer(order), CancelReason.TIMER);
        }
    }

    public boolean suspend(Command command) {
        int account = command.as(new SuspendAccountDecoder()).account();
        if (!(accounts.checkOpen(account, "account") && refusal.checkOperator(command))) {
            return false;
        }
        cancels.cancelOrdersOf(account, order -> true, CancelReason.SUSPENDED);
        controls.suspend(account);
        return true;
    }

    public boolean resume(Command command) {
        int account = command.as(new ResumeAccountDecoder()).account();
        if (!(accounts.checkOpen(account, "account") && refusal.checkOperator(command))) {
            return false;
        }
        controls.resume(account);
        return true;
    }

    /** A stop loss still protects a position whose owner has lost their connection. */
    private static boolean outlivesTimer(WorkingOrder order) {
        return order.stage() == OrderStage.CONDITIONAL && order.isReduceOnly();
    }
}
