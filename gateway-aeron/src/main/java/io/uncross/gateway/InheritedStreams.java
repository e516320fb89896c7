package io.uncross.gateway;

import io.uncross.gateway.sequencing.InputEncoder;
import io.uncross.journal.DataDirectory;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.ListKeysEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.StreamOpenedDecoder;
import io.uncross.protocol.sbe.SuspendStreamsEncoder;
import org.agrona.collections.MutableBoolean;
import org.agrona.concurrent.UnsafeBuffer;

/** For a program that adds commands to a directory with no gateway, where a node may have left streams open. */
public final class InheritedStreams {
    private static final int HEADER = MessageHeaderEncoder.ENCODED_LENGTH;

    private InheritedStreams() {}

    /**
     * Journals that their sessions have seen nothing of what follows, as a gateway does when it starts. It replaces the
     * reader of the replica's events.
     */
    public static void suspend(DataDirectory directory) {
        MutableBoolean anyOpen = new MutableBoolean();
        directory.replica().deliverTo((audience, buffer, offset, length) -> {
            if (Templates.templateId(buffer, offset) == StreamOpenedDecoder.TEMPLATE_ID) {
                anyOpen.set(true);
            }
        });
        UnsafeBuffer input = new UnsafeBuffer(new byte[HEADER + SuspendStreamsEncoder.BLOCK_LENGTH]);
        new ListKeysEncoder()
                .wrapAndApplyHeader(input, 0, new MessageHeaderEncoder())
                .sender(Templates.OPERATOR);
        directory.apply(input, 0, HEADER + ListKeysEncoder.BLOCK_LENGTH);
        if (anyOpen.get() && directory.replica().rulesVersion() > 1) {
            InputEncoder.suspension(input, directory.replica().sequence());
            directory.apply(input, 0, input.capacity());
        }
    }
}
