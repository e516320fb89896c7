package io.uncross.gateway;

import io.uncross.gateway.session.KeyCache;
import io.uncross.journal.DataDirectory;
import io.uncross.protocol.Templates;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.sbe.KeyScope;
import io.uncross.protocol.sbe.KeyUpdateDecoder;
import io.uncross.protocol.sbe.ListKeysEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.RegisterKeyEncoder;
import io.uncross.protocol.session.SigningKey;
import io.uncross.protocol.session.VerifyingKey;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Gives an exchange its first key. Only the operator can register keys, so no session could. */
public final class OperatorKey {
    public static final String FILE_NAME = "operator.key";

    private static final int HEADER = MessageHeaderEncoder.ENCODED_LENGTH;

    private OperatorKey() {}

    /** The command that registers a key for the operator. It fills the buffer. */
    public static DirectBuffer registration(VerifyingKey key) {
        UnsafeBuffer buffer = new UnsafeBuffer(new byte[HEADER + RegisterKeyEncoder.BLOCK_LENGTH]);
        new RegisterKeyEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .sender(Templates.OPERATOR)
                .account(Templates.OPERATOR)
                .scope(KeyScope.FULL);
        key.putTo(buffer, HEADER + RegisterKeyEncoder.publicKeyEncodingOffset());
        return buffer;
    }

    /** If the operator has no key, registers the one in the directory's file, which it first makes if it is missing. */
    static void ensure(DataDirectory directory) {
        KeyCache keys = loadKeys(directory);
        if (keys.hasOperatorKey()) {
            return;
        }
        Path file = directory.path().resolve(FILE_NAME);
        VerifyingKey key = (Files.exists(file) ? SigningKey.read(file) : create(file)).publicKey();
        if (keys.find(key) != null) {
            throw UncrossException.unusable("the operator has no key: " + file
                    + " is revoked, limited or a trader's; move it away, and the next start makes a new one");
        }
        DirectBuffer command = registration(key);
        directory.apply(command, 0, command.capacity());
    }

    /** Queries the keys that the exchange has or had. It replaces the reader of the replica's events to do so. */
    public static KeyCache loadKeys(DataDirectory directory) {
        KeyCache keys = new KeyCache();
        directory.replica().deliverTo((audience, buffer, offset, length) -> {
            if (Templates.templateId(buffer, offset) == KeyUpdateDecoder.TEMPLATE_ID) {
                keys.update(buffer, offset);
            }
        });
        UnsafeBuffer query = new UnsafeBuffer(new byte[HEADER + ListKeysEncoder.BLOCK_LENGTH]);
        new ListKeysEncoder()
                .wrapAndApplyHeader(query, 0, new MessageHeaderEncoder())
                .sender(Templates.OPERATOR);
        directory.apply(query, 0, query.capacity());
        return keys;
    }

    /** The file and its name are on disk before the journal relies on them. */
    private static SigningKey create(Path file) {
        SigningKey key = SigningKey.generate();
        try {
            Files.deleteIfExists(SigningKey.publicFile(file));
            key.write(file);
            try (FileChannel names = FileChannel.open(file.resolveSibling("."))) {
                names.force(true);
            }
        } catch (IOException e) {
            throw UncrossException.failed("cannot write " + file, e);
        }
        return key;
    }
}
