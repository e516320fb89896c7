package io.uncross.engine.hostile;

import com.fasterxml.jackson.databind.JsonNode;
import io.uncross.engine.Engine;
import io.uncross.engine.embedded.CommandRunner;
import io.uncross.engine.events.EventLog;
import io.uncross.engine.hostile.Finding.Kind;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.TextCommand;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.agrona.DirectBuffer;

/** An engine in this process that gives the answer, the events and the state of each command, beside copies that were restored from it. */
final class ObservedExchange {
    /** One command in so many replaces each copy. The young one finds what a snapshot omits, and the old one what shows late. */
    private static final List<Integer> RESTORE_PERIODS = List.of(3, 23);

    private final EventLog events = new EventLog();
    private final ByteArrayOutputStream answers = new ByteArrayOutputStream();
    private final CommandRunner runner = new CommandRunner(this::applyMessage, answers);
    private final CommandEncoder stateQuery = new CommandEncoder(new Directory());
    private final Map<Integer, RestoredCopy> copies = new TreeMap<>();
    private final Map<String, Command> proposals = new HashMap<>();
    private final Invariant.Report report;
    private final Engine engine;
    private ExchangeState state;
    private Effects effects;

    ObservedExchange(int rulesVersion, Invariant.Report report) {
        this.report = report;
        engine = Engine.withRules(rulesVersion, events);
        stateQuery.encode(TextCommand.parse("{\"op\":\"state\"}"));
        state = queryState();
    }

    ExchangeState state() {
        return state;
    }

    Step apply(Command command, int line) {
        String text = command.toString();
        ExchangeState before = state;
        effects = new Effects(before);
        runner.apply(TextCommand.parse(text));
        JsonNode answer = takeAnswer();
        state = queryState();
        if (command.is("end_block") && state.cross.isInUse() && state.rulesVersion() > 1) {
            engine.audit().forEach(fault -> report.add(Kind.AUDIT_FAILED, fault));
        }
        if (!engine.blockOpen()) {
            // The choice does not depend on the line, so that a finding survives when earlier commands are left out.
            restoreCopies(text.hashCode() + Long.hashCode(state.time()), line);
        }
        return new Step(commandThatRan(command, answer), answer, effects, before, state);
    }

    private void applyMessage(DirectBuffer command, int offset, int length) {
        EventBytes written = new EventBytes();
        engine.apply(command, offset);
        events.drain((audience, buffer, at, size) -> {
            runner.onEvent(audience, buffer, at, size);
            effects.onEvent(audience, buffer, at, size);
            written.onEvent(audience, buffer, at, size);
        });
        for (int period : RESTORE_PERIODS) {
            RestoredCopy copy = copies.get(period);
            if (copy != null && !copy.writesSameEvents(command, offset, written)) {
                report.add(Kind.RESTORE_DIFFERS, copy + " wrote other events");
                copies.remove(period);
            }
        }
    }

    private void restoreCopies(int choice, int line) {
        for (int period : RESTORE_PERIODS) {
            if (choice % period == 0) {
                RestoredCopy old = copies.put(period, new RestoredCopy(engine, line));
                if (old != null && !old.hasSameSnapshot(engine)) {
                    report.add(Kind.RESTORE_DIFFERS, old + " came to another snapshot");
                }
            }
        }
    }

    private Command commandThatRan(Command command, JsonNode answer) {
        if (answer.path("ok").asBoolean()) {
            if (command.is("submit_proposal")) {
                proposals.put(
                        answer.path("proposal_id").asText(),
                        command.nested("proposal").copy().without("sender"));
            } else if (command.is("approve_proposal")) {
                return proposals.get(command.text("proposal_id"));
            }
        }
        return command;
    }

    private JsonNode takeAnswer() {
        runner.flush();
        try {
            return Command.JSON.readTree(answers.toByteArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            answers.reset();
        }
    }

    private ExchangeState queryState() {
        ExchangeState rows = new ExchangeState();
        engine.apply(stateQuery.buffer(), 0);
        events.drain(rows);
        return rows;
    }
}
