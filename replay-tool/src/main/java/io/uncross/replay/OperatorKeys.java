package io.uncross.replay;

import io.uncross.journal.Replay;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.CloseStreamDecoder;
import io.uncross.protocol.sbe.KeyScope;
import io.uncross.protocol.sbe.KeyUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.RefusedRequestDecoder;
import io.uncross.protocol.sbe.RequestDecoder;
import io.uncross.protocol.sbe.StreamOpenedDecoder;
import io.uncross.protocol.session.VerifyingKey;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Tells which of the operator's keys sent a command of the journal. It learns the keys and their streams from events. */
public final class OperatorKeys implements EventContext.Observer {
    /** A public key in hex, and the scope that it had when it sent the command. */
    public record SendingKey(String publicKey, KeyScope scope) {}

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final RequestDecoder request = new RequestDecoder();
    private final Map<String, KeyScope> scopes = new HashMap<>();
    private final Map<Long, String> keysByStream = new HashMap<>();

    @Override
    public void onStateRow(int template, DirectBuffer buffer, int offset) {
        onEvent(template, buffer, offset);
    }

    @Override
    public void onEvent(int template, DirectBuffer buffer, int offset) {
        if (template == KeyUpdateDecoder.TEMPLATE_ID) {
            KeyUpdateDecoder update = new KeyUpdateDecoder().wrapAndApplyHeader(buffer, offset, header);
            if (update.account() == Templates.OPERATOR) {
                scopes.put(hex(buffer, update.offset() + KeyUpdateDecoder.publicKeyEncodingOffset()), update.scope());
            }
        } else if (template == StreamOpenedDecoder.TEMPLATE_ID) {
            StreamOpenedDecoder opened = new StreamOpenedDecoder().wrapAndApplyHeader(buffer, offset, header);
            String key = hex(buffer, opened.offset() + StreamOpenedDecoder.publicKeyEncodingOffset());
            if (scopes.containsKey(key)) {
                keysByStream.put(opened.stream(), key);
            }
        }
    }

    /**
     * Takes each command of a replay before it is applied, and returns the key behind it. That is null for a trader's
     * request, and for a command that came through no session, as those of the block clock and of {@code run} do.
     */
    public @Nullable SendingKey beforeCommand(Replay replay) {
        if (Templates.sender(replay.buffer(), replay.offset()) != Templates.OPERATOR) {
            return null;
        }
        int template = Templates.templateId(replay.buffer(), replay.offset());
        if (template == CloseStreamDecoder.TEMPLATE_ID) {
            forgetIfLoggedOut(new CloseStreamDecoder().wrapAndApplyHeader(replay.buffer(), replay.offset(), header));
        }
        if (template != RequestDecoder.TEMPLATE_ID && template != RefusedRequestDecoder.TEMPLATE_ID) {
            return null;
        }
        // Both envelopes start with the same fields.
        request.wrap(
                replay.buffer(), replay.offset() + MessageHeaderDecoder.ENCODED_LENGTH, RequestDecoder.BLOCK_LENGTH, 0);
        String key = keysByStream.get(request.stream());
        return key == null ? null : new SendingKey(key, Objects.requireNonNull(scopes.get(key)));
    }

    private void forgetIfLoggedOut(CloseStreamDecoder close) {
        if (close.logout() == Bool.TRUE) {
            keysByStream.remove(close.stream());
        }
    }

    private static String hex(DirectBuffer buffer, int offset) {
        return VerifyingKey.at(buffer, offset).toString();
    }
}
