package io.uncross.client;

import io.uncross.protocol.Templates;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.AcceptedDecoder;
import io.uncross.protocol.sbe.AccountOpenedDecoder;
import io.uncross.protocol.sbe.BlockBeganDecoder;
import io.uncross.protocol.sbe.BlockEndedDecoder;
import io.uncross.protocol.sbe.BookLevelDecoder;
import io.uncross.protocol.sbe.CampaignUpdateDecoder;
import io.uncross.protocol.sbe.DenomRegisteredDecoder;
import io.uncross.protocol.sbe.DiscountScheduleUpdateDecoder;
import io.uncross.protocol.sbe.ExplanationDecoder;
import io.uncross.protocol.sbe.FundingUpdateDecoder;
import io.uncross.protocol.sbe.InsuranceFundUpdateDecoder;
import io.uncross.protocol.sbe.ItemResultDecoder;
import io.uncross.protocol.sbe.MarkPriceDecoder;
import io.uncross.protocol.sbe.MarketSettledDecoder;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.ParametersUpdatedDecoder;
import io.uncross.protocol.sbe.PriceHeldDecoder;
import io.uncross.protocol.sbe.PriceUpdateDecoder;
import io.uncross.protocol.sbe.ReferencePriceDecoder;
import io.uncross.protocol.sbe.RefusedDecoder;
import io.uncross.protocol.sbe.RewardPoolDecoder;
import io.uncross.protocol.sbe.TradeDecoder;
import io.uncross.protocol.text.AnswerWriter;
import io.uncross.protocol.text.MessageWriter;
import io.uncross.transport.MessageBuffer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Writes the reports of a {@link CommandSession}'s account as JSON Lines, between its answers. */
final class ReportLines {
    /** What a session also gets with its own commands: parts of their answers, and public events. */
    private static final Set<Integer> NOT_OF_THE_ACCOUNT = Set.of(
            AcceptedDecoder.TEMPLATE_ID,
            RefusedDecoder.TEMPLATE_ID,
            ExplanationDecoder.TEMPLATE_ID,
            ItemResultDecoder.TEMPLATE_ID,
            BlockBeganDecoder.TEMPLATE_ID,
            BlockEndedDecoder.TEMPLATE_ID,
            DenomRegisteredDecoder.TEMPLATE_ID,
            AccountOpenedDecoder.TEMPLATE_ID,
            MarketUpdateDecoder.TEMPLATE_ID,
            TradeDecoder.TEMPLATE_ID,
            BookLevelDecoder.TEMPLATE_ID,
            PriceUpdateDecoder.TEMPLATE_ID,
            PriceHeldDecoder.TEMPLATE_ID,
            MarkPriceDecoder.TEMPLATE_ID,
            ReferencePriceDecoder.TEMPLATE_ID,
            FundingUpdateDecoder.TEMPLATE_ID,
            MarketSettledDecoder.TEMPLATE_ID,
            InsuranceFundUpdateDecoder.TEMPLATE_ID,
            ParametersUpdatedDecoder.TEMPLATE_ID,
            DiscountScheduleUpdateDecoder.TEMPLATE_ID,
            CampaignUpdateDecoder.TEMPLATE_ID,
            RewardPoolDecoder.TEMPLATE_ID);

    private final AnswerWriter answers;
    private final OutputStream out;
    private final ByteArrayOutputStream lines = new ByteArrayOutputStream();
    private final MessageWriter writer;

    /** It holds live reports while past ones are fetched. */
    private @Nullable ReportJoin<byte[]> join;

    ReportLines(Directory directory, AnswerWriter answers, OutputStream out) {
        this.answers = answers;
        this.out = out;
        writer = new MessageWriter(directory, lines);
    }

    void onReport(long position, DirectBuffer buffer, int offset) {
        if (!NOT_OF_THE_ACCOUNT.contains(Templates.templateId(buffer, offset))) {
            writer.writeReport(position, buffer, offset);
        }
    }

    void onReportsEnd(long position) {
        if (join == null) {
            print(takeLines());
        } else {
            join.onLive(position, takeLines());
        }
    }

    /** Gives the listener that writes past reports. Live ones wait until it has had the last. */
    PastReportListener past(CompletableFuture<Long> done) {
        if (join != null) {
            throw new IllegalStateException("past reports are being written already");
        }
        ReportJoin<byte[]> live = new ReportJoin<>(this::print);
        MessageBuffer group = new MessageBuffer();
        join = live;
        return new PastReportListener() {
            @Override
            public void onReport(DirectBuffer buffer, int offset, int length) {
                group.add(buffer, offset, length);
            }

            @Override
            public void onReportsEnd(long position) {
                for (int at = group.first(); group.has(at); at = group.next(at)) {
                    ReportLines.this.onReport(position, group.buffer(), at);
                }
                group.clear();
                print(takeLines());
            }

            @Override
            public void onComplete(long position) {
                join = null;
                live.onPastComplete(position);
                done.complete(position);
            }

            @Override
            public void onFailed(UncrossException failure) {
                join = null;
                live.onPastComplete(0);
                done.completeExceptionally(failure);
            }
        };
    }

    private byte[] takeLines() {
        writer.flush();
        byte[] taken = lines.toByteArray();
        lines.reset();
        return taken;
    }

    private void print(byte[] reports) {
        if (reports.length > 0) {
            answers.flush();
            try {
                out.write(reports);
            } catch (IOException e) {
                throw UncrossException.failed("cannot write the output", e);
            }
        }
    }
}
