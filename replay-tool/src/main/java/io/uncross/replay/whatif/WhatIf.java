package io.uncross.replay.whatif;

import io.uncross.engine.pipeline.Replica;
import io.uncross.journal.History;
import io.uncross.journal.Replay;
import io.uncross.protocol.Templates;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.io.InputException;
import io.uncross.protocol.io.TextInput;
import io.uncross.protocol.sbe.BeginBlockDecoder;
import io.uncross.protocol.sbe.EndBlockDecoder;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.CommandReader;
import io.uncross.protocol.text.TextCommand;
import io.uncross.replay.JournalCommand;
import io.uncross.replay.PastState;
import io.uncross.replay.Progress;
import io.uncross.replay.RefusalReader;
import io.uncross.replay.TradingTotals;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;

/** Replays a journal's commands on two exchanges, one of which gets some more at the start of a block. It writes nothing. */
public final class WhatIf {
    private static final int ACCOUNTS_SHOWN = 5;

    private final ReplayedFlow actual;
    private final ReplayedFlow changed;
    private final IdTranslator translator;
    private final RefusalChanges refusals = new RefusalChanges();

    private WhatIf(Replica start) {
        ByteArrayOutputStream state = new ByteArrayOutputStream();
        start.writeState(state);
        actual = new ReplayedFlow(start);
        changed = new ReplayedFlow(
                new Replica(new ByteArrayInputStream(state.toByteArray()), start.sequence(), start.digest()));
        translator = new IdTranslator(actual.context.names(), changed.context.names());
        changed.context.addObserver(translator);
        actual.context.attachTo(actual.replica);
        changed.context.attachTo(changed.replica);
    }

    /** Inserts the commands of a file just after the block has begun. Each of them must be accepted. */
    public static WhatIfResult run(History history, long block, TextInput file, Progress progress) throws IOException {
        if (block < 1) {
            throw UncrossException.unusable("blocks count from 1");
        }
        List<TextCommand> commands = read(file);
        PastState past = new PastState(history, progress);
        try (Replay replay = past.replayFrom(block)) {
            Replica replica = replay.replica();
            if (PastState.lastEnded(replica) < block - 1) {
                throw neverBegan(block, replica);
            }
            WhatIf flows = new WhatIf(replica);
            while (replica.height() < block) {
                if (!replay.next()) {
                    throw neverBegan(block, replica);
                }
                flows.applyToBoth(replay);
            }
            commands.forEach(command -> flows.insert(command, file.name()));
            while (replay.next()) {
                flows.applyToBoth(replay);
                progress.step(replay.sequence(), past.end());
            }
            return flows.compare(block, commands.size());
        }
    }

    /** Queries are left out, since they change nothing. */
    private static List<TextCommand> read(TextInput file) {
        List<TextCommand> commands = new ArrayList<>();
        try (CommandReader reader = new CommandReader(file)) {
            for (TextCommand command = reader.next(); command != null; command = reader.next()) {
                int template = command.type().templateId();
                if (template == BeginBlockDecoder.TEMPLATE_ID || template == EndBlockDecoder.TEMPLATE_ID) {
                    throw new InputException(
                            file.name(),
                            command.line(),
                            command.op() + " cannot be inserted, since the commands go inside the journal's own block");
                }
                if (Templates.isCommand(template)) {
                    commands.add(command);
                }
            }
        }
        return commands;
    }

    private static UncrossException neverBegan(long block, Replica replica) {
        return UncrossException.unusable("the journal has no block " + block + "; its last is " + replica.height());
    }

    private void applyToBoth(Replay replay) {
        DirectBuffer translated = translator.translate(replay.buffer(), replay.offset(), replay.length());
        List<RefusalReader.RefusedPart> inActual = actual.apply(replay.buffer(), replay.offset());
        List<RefusalReader.RefusedPart> inChanged = changed.apply(translated, 0);
        translator.update(actual.ids, changed.ids);
        if (!inActual.isEmpty() || !inChanged.isEmpty()) {
            refusals.add(JournalCommand.at(replay.buffer(), replay.offset()), actual.context, inActual, inChanged);
        }
    }

    private void insert(TextCommand command, String source) {
        CommandEncoder encoder = new CommandEncoder(changed.context.names());
        if (encoder.encode(command) == CommandEncoder.TOO_LARGE) {
            throw new InputException(source, command.line(), "the command is too large; split it");
        }
        List<RefusalReader.RefusedPart> refused = changed.apply(encoder.buffer(), 0);
        if (!refused.isEmpty()) {
            throw new InputException(
                    source,
                    command.line(),
                    command.op() + " would have been refused in block " + changed.replica.height() + " with "
                            + refused.get(0).error() + ": " + refused.get(0).why());
        }
        translator.update(new IdChanges(), changed.ids);
    }

    private WhatIfResult compare(long block, int inserted) {
        ReplayedFlow.ClosingBalances was = actual.closingBalances();
        ReplayedFlow.ClosingBalances wouldBe = changed.closingBalances();
        return new WhatIfResult(
                block,
                actual.replica.height(),
                inserted,
                FigureChange.between(actual.totals.volume(), changed.totals.volume()),
                FigureChange.between(actual.totals.fees(), changed.totals.fees()),
                count("liquidations", TradingTotals::liquidations),
                count("deleveragings", TradingTotals::deleveragings),
                FigureChange.between(was.insuranceFunds(), wouldBe.insuranceFunds()),
                FigureChange.between(was.feePool(), wouldBe.feePool()),
                FigureChange.between(was.communityPool(), wouldBe.communityPool()),
                refusals,
                mostChanged(was, wouldBe, 1),
                mostChanged(was, wouldBe, -1));
    }

    private FigureChange count(String name, ToLongFunction<TradingTotals> figure) {
        return new FigureChange(
                name,
                BigDecimal.valueOf(figure.applyAsLong(actual.totals)),
                BigDecimal.valueOf(figure.applyAsLong(changed.totals)));
    }

    /** By denom, the accounts with the largest differences of this sign. */
    private static Map<String, List<FigureChange>> mostChanged(
            ReplayedFlow.ClosingBalances was, ReplayedFlow.ClosingBalances wouldBe, int sign) {
        Map<String, List<FigureChange>> byDenom = new TreeMap<>();
        Stream.concat(was.accounts().keySet().stream(), wouldBe.accounts().keySet().stream())
                .distinct()
                .forEach(denom -> byDenom.put(
                        denom,
                        FigureChange.between(
                                        was.accounts().getOrDefault(denom, Map.of()),
                                        wouldBe.accounts().getOrDefault(denom, Map.of()))
                                .stream()
                                .filter(account -> account.difference().signum() == sign)
                                .sorted(Comparator.comparing((FigureChange account) ->
                                                account.difference().abs())
                                        .reversed())
                                .limit(ACCOUNTS_SHOWN)
                                .toList()));
        byDenom.values().removeIf(List::isEmpty);
        return byDenom;
    }
}
