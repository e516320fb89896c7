package io.uncross.engine.pipeline;

import static java.util.Objects.requireNonNull;

import io.uncross.engine.events.EventFields;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.schema.MessageTranslator;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.schema.Schema;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/**
 * Digests the events of a batch in long runs. Rows are left out. An event is taken with the fields that it was first
 * released with, so a later field can be given to the events of old journals too.
 */
final class BatchDigester {
    private static final int HEADER = MessageHeaderDecoder.ENCODED_LENGTH;

    private final EventDigest digest;
    private final Schema schema = Schema.get();
    private final MessageTranslator translator = new MessageTranslator();
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();
    private final byte[] prefix = new byte[EventBatch.PREFIX];
    /** The frames that interrupt a run, in order. */
    private final IntArrayList rowsAndLaterVersions =
            new IntArrayList(EventBatch.CAPACITY / (EventBatch.PREFIX + HEADER));

    private int digestedTo;

    BatchDigester(long value) {
        digest = new EventDigest(value);
    }

    long value() {
        return digest.value();
    }

    void onRowOrLaterVersion(int frame) {
        rowsAndLaterVersions.add(frame);
    }

    /** Folds in what the batch has gained since the last call. */
    void digest(EventBatch batch) {
        for (int i = 0; i < rowsAndLaterVersions.size(); i++) {
            int frame = rowsAndLaterVersions.get(i);
            MessageType type =
                    requireNonNull(schema.message(Templates.templateId(batch.buffer, frame + EventBatch.PREFIX)));
            if (!Templates.isEvent(type.templateId())) {
                digest.update(batch.bytes, digestedTo, frame);
            } else if (type.body().groups().isEmpty() && type.body().data().isEmpty()) {
                digestThroughFirstFields(batch, frame, type);
            } else {
                digest.update(batch.bytes, digestedTo, frame);
                digestTranslation(batch, frame);
            }
            digestedTo = frame + EventBatch.PREFIX + batch.lengthAt(frame);
        }
        digest.update(batch.bytes, digestedTo, batch.length);
        skipTo(batch.length);
    }

    void skipTo(int position) {
        digestedTo = position;
        rowsAndLaterVersions.clear();
    }

    /** The first form of such an event is its beginning, so it is given that length and header while the run is digested. */
    private void digestThroughFirstFields(EventBatch batch, int frame, MessageType type) {
        int event = frame + EventBatch.PREFIX;
        int audience = batch.audienceAt(frame);
        int length = batch.lengthAt(frame);
        long headerAsWritten = batch.buffer.getLong(event);
        int firstLength = type.body().lengthIn(type.since());
        EventFields.putPair(batch.bytes, frame, HEADER + firstLength, audience);
        header.wrap(batch.buffer, event).blockLength(firstLength).version(type.since());
        digest.update(batch.bytes, digestedTo, event + HEADER + firstLength);
        EventFields.putPair(batch.bytes, frame, length, audience);
        batch.buffer.putLong(event, headerAsWritten);
    }

    private void digestTranslation(EventBatch batch, int frame) {
        int length = translator.translateToFirstForm(batch.buffer, frame + EventBatch.PREFIX);
        EventFields.putPair(prefix, 0, length, batch.audienceAt(frame));
        digest.update(prefix, 0, prefix.length);
        digest.update(translator.buffer().byteArray(), 0, length);
    }
}
