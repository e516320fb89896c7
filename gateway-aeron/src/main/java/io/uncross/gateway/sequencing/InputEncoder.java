package io.uncross.gateway.sequencing;

import static io.uncross.protocol.Templates.OPERATOR;

import io.uncross.gateway.limits.AccountQuotas;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.CloseStreamEncoder;
import io.uncross.protocol.sbe.ListKeysEncoder;
import io.uncross.protocol.sbe.ListNamesEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.OpenStreamEncoder;
import io.uncross.protocol.sbe.OpenStreamV1Encoder;
import io.uncross.protocol.sbe.QueryEncoder;
import io.uncross.protocol.sbe.RaiseRulesVersionDecoder;
import io.uncross.protocol.sbe.RefusedRequestEncoder;
import io.uncross.protocol.sbe.RequestEncoder;
import io.uncross.protocol.sbe.RequestFault;
import io.uncross.protocol.sbe.RequireRulesVersionEncoder;
import io.uncross.protocol.sbe.ShowBookPageEncoder;
import io.uncross.protocol.sbe.SuspendStreamsEncoder;
import io.uncross.protocol.schema.MessageTranslator;
import io.uncross.protocol.schema.RulesVersions;
import io.uncross.protocol.session.VerifyingKey;
import java.util.OptionalLong;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.sbe.MessageEncoderFlyweight;

/** Encodes all that the gateway sends to the engine, and offers it. Each method returns false if there was no room. */
public final class InputEncoder {
    private static final int HEADER = MessageHeaderEncoder.ENCODED_LENGTH;

    private final Sequencer sequencer;
    private final AccountQuotas quotas;
    private final UnsafeBuffer buffer = new UnsafeBuffer(
            new byte
                    [HEADER
                            + RequestEncoder.BLOCK_LENGTH
                            + RequestEncoder.commandHeaderLength()
                            + Templates.MAX_COMMAND_LENGTH]);
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();
    private final RequestEncoder request = new RequestEncoder();
    private final QueryEncoder query = new QueryEncoder();
    private final RefusedRequestEncoder refused = new RefusedRequestEncoder();

    private final MessageTranslator translator = new MessageTranslator();
    private final UnsafeBuffer narrowed = new UnsafeBuffer();

    public InputEncoder(Sequencer sequencer, AccountQuotas quotas) {
        this.quotas = quotas;
        this.sequencer = sequencer;
    }

    public boolean command(int account, long stream, long number, DirectBuffer message, int offset, int length) {
        DirectBuffer command = narrow(message, offset, length);
        request.wrapAndApplyHeader(buffer, 0, header).sender(account).stream(stream)
                .number(number)
                .putCommand(command, 0, command.capacity());
        setVersionOfRaise(request.limit() - command.capacity());
        return submit(account, request);
    }

    public boolean query(int account, long stream, long number, DirectBuffer message, int offset, int length) {
        return offer(query.wrapAndApplyHeader(buffer, 0, header).sender(account).stream(stream)
                .number(number)
                .putQuery(message, offset, length));
    }

    public boolean refusal(int account, long stream, long number, RequestFault fault) {
        refused.wrapAndApplyHeader(buffer, 0, header).sender(account).stream(stream)
                .number(number)
                .fault(fault);
        header.version(translator.requiredVersion(buffer, 0));
        return submit(account, refused);
    }

    /** With no position the command keeps the form of schema 0. */
    public boolean openStream(
            VerifyingKey key, long stream, boolean resume, OptionalLong position, boolean cancelOnDisconnect) {
        OpenStreamV1Encoder open = new OpenStreamV1Encoder()
                .wrapAndApplyHeader(buffer, 0, header).sender(OPERATOR).stream(stream)
                        .resume(bool(resume))
                        .cancelOnDisconnect(bool(cancelOnDisconnect))
                        .position(position.orElse(OpenStreamV1Encoder.positionNullValue()));
        key.putTo(buffer, HEADER + OpenStreamEncoder.publicKeyEncodingOffset());
        DirectBuffer command = narrow(buffer, 0, HEADER + open.encodedLength());
        return sequencer.offer(command, 0, command.capacity());
    }

    public boolean closeStream(long stream, boolean logout) {
        return offer(new CloseStreamEncoder()
                .wrapAndApplyHeader(buffer, 0, header).sender(OPERATOR).stream(stream)
                        .logout(bool(logout)));
    }

    public boolean suspendStreams(long position) {
        return offer(suspension(buffer, position));
    }

    /** Writes the command which says that no session has seen more than this position. */
    public static SuspendStreamsEncoder suspension(MutableDirectBuffer target, long position) {
        return new SuspendStreamsEncoder()
                .wrapAndApplyHeader(target, 0, new MessageHeaderEncoder())
                .sender(OPERATOR)
                .position(position);
    }

    /** A query that is accepted only under these rules. */
    public boolean requireRulesVersion(int version) {
        return offer(new RequireRulesVersionEncoder()
                .wrapAndApplyHeader(buffer, 0, header)
                .sender(OPERATOR)
                .rulesVersion(version));
    }

    public boolean listNames() {
        return offer(
                new ListNamesEncoder().wrapAndApplyHeader(buffer, 0, header).sender(OPERATOR));
    }

    public boolean listKeys() {
        return offer(new ListKeysEncoder().wrapAndApplyHeader(buffer, 0, header).sender(OPERATOR));
    }

    public boolean showBookPage(int market, long afterRank, int maxLevels) {
        return offer(new ShowBookPageEncoder()
                .wrapAndApplyHeader(buffer, 0, header)
                .sender(OPERATOR)
                .market(market)
                .afterRank(afterRank)
                .maxLevels(maxLevels));
    }

    /** The command in the lowest version that carries it, so that a header alone never raises the stored format. */
    private DirectBuffer narrow(DirectBuffer command, int offset, int length) {
        narrowed.wrap(command, offset, length);
        if (!translator.isReadableIn(0, command, offset)) {
            int translatedLength = translator.translate(translator.requiredVersion(command, offset), command, offset);
            if (translatedLength <= length) {
                narrowed.wrap(translator.buffer(), 0, translatedLength);
            }
        }
        return narrowed;
    }

    /**
     * Gives a raise of the rules, in the request that has just been written, the header that the engine asks for. A
     * released client writes every raise in schema 0. A raise that must be refused gets schema 0, so that every later
     * release refuses it too.
     */
    private void setVersionOfRaise(int command) {
        if (Templates.templateId(buffer, command) == RaiseRulesVersionDecoder.TEMPLATE_ID) {
            header.wrap(buffer, command).version(RulesVersions.schemaOf(RulesVersions.askedByOperator(buffer, 0)));
        }
    }

    private boolean submit(int account, MessageEncoderFlyweight command) {
        boolean taken = offer(command);
        if (taken) {
            quotas.onSubmitted(account, HEADER + command.encodedLength());
        }
        return taken;
    }

    private boolean offer(MessageEncoderFlyweight message) {
        return sequencer.offer(buffer, 0, HEADER + message.encodedLength());
    }

    private static Bool bool(boolean value) {
        return value ? Bool.TRUE : Bool.FALSE;
    }
}
