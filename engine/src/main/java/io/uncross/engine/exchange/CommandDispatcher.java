package io.uncross.engine.exchange;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;

import io.uncross.engine.accounts.AccountControls;
import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.command.AnswerEvents;
import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.protocol.Templates;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Gives each command and query to its handler, and ends its events with the answer. */
public final class CommandDispatcher {
    /** Applies a command and returns true; or notes why not in the {@link Refusal}, changes nothing, and returns false. */
    @FunctionalInterface
    interface Handler {
        boolean handle(Command command);
    }

    private record Route(Handler handler, boolean needsBlock) {}

    private final Accounts accounts;
    private final AccountControls controls;
    private final CurrentBlock block;
    private final ChangePublisher changes;
    private final EventEncoder events;
    private final AnswerEvents answers;
    private final Refusal refusal;
    private final Ledger ledger;

    private final Command outermost = new Command();
    private final @Nullable Route[] routes = new Route[256];

    /** Of the latest command, refused or not. */
    private long sequence;

    CommandDispatcher(
            Accounts accounts,
            AccountControls controls,
            CurrentBlock block,
            ChangePublisher changes,
            EventEncoder events,
            AnswerEvents answers,
            Refusal refusal,
            Ledger ledger) {
        this.accounts = accounts;
        this.controls = controls;
        this.block = block;
        this.changes = changes;
        this.events = events;
        this.answers = answers;
        this.refusal = refusal;
        this.ledger = ledger;
    }

    public boolean run(DirectBuffer buffer, int offset) {
        boolean query = Templates.isQuery(outermost.wrap(buffer, offset).templateId());
        sequence += query ? 0 : 1;
        events.answeringQuery(query);
        boolean accepted = dispatch(outermost.numbered(sequence));
        events.answeringQuery(false);
        ledger.verifyCommand();
        if (!accepted) {
            answers.refused();
            return false;
        }
        if (!block.isOpen()) {
            changes.afterCommandOutsideBlock();
        }
        answers.accepted();
        return true;
    }

    public long sequence() {
        return sequence;
    }

    /** Numbers the commands that follow a restore. */
    public void continueAfter(long lastSequence) {
        sequence = lastSequence;
    }

    /** Also takes the command inside a session's envelope. */
    boolean dispatch(Command command) {
        Route route = command.templateId() < routes.length ? routes[command.templateId()] : null;
        if (route == null) {
            return refusal.because(INVALID_COMMAND, "op", "must be a command that this release knows");
        }
        if (!(accounts.checkOpenOrOperator(command.sender(), "sender") && controls.checkNotSuspended(command))) {
            return false;
        }
        if (route.needsBlock && !block.isOpen()) {
            return refusal.because(INVALID_COMMAND, "op", "needs an open block: begin_block comes first");
        }
        return route.handler.handle(command);
    }

    /** Routes commands that read the time, or leave work for the end of the block. */
    void inBlock(Handler handler, int... templateIds) {
        IntStream.of(templateIds).forEach(id -> routes[id] = new Route(handler, true));
    }

    void anyTime(Handler handler, int... templateIds) {
        IntStream.of(templateIds).forEach(id -> routes[id] = new Route(handler, false));
    }
}
