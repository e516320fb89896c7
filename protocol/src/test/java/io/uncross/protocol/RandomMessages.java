package io.uncross.protocol;

import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.schema.BlockLayout;
import io.uncross.protocol.schema.Field;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.schema.Schema;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.agrona.ExpandableArrayBuffer;

/** Well-formed messages of any type, with the names of {@link Events#venue} and decimals in their shortest form. */
public final class RandomMessages {
    private static final List<String> TEXTS =
            List.of("", "a", " ETH/USDT ", "\"quoted\"\\\n", "größe €😀", "\u2028\u009b");

    private final ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
    private final Random random;
    private int end;

    public RandomMessages(long seed) {
        random = new Random(seed);
    }

    public byte[] next(MessageType type) {
        end = 0;
        message(type);
        return Arrays.copyOf(buffer.byteArray(), end);
    }

    private void message(MessageType type) {
        new MessageHeaderEncoder()
                .wrap(buffer, claim(MessageHeaderEncoder.ENCODED_LENGTH))
                .blockLength(type.body().length())
                .templateId(type.templateId())
                .schemaId(MessageHeaderEncoder.SCHEMA_ID)
                .version(type.lastExtended());
        block(type.body(), Templates.isQuery(type.templateId()));
    }

    private void block(BlockLayout block, boolean query) {
        int start = claim(block.length());
        block.fields().forEach(field -> field(field, start));
        for (BlockLayout.Group group : block.groups()) {
            int count = random.nextInt(group.shape() == BlockLayout.Shape.OPTIONAL ? 2 : 4);
            buffer.putInt(claim(4), (count << 16) | group.item().length());
            for (int i = 0; i < count; i++) {
                block(group.item(), query);
            }
        }
        for (BlockLayout.Data data : block.data()) {
            int at = claim(data.lengthSize());
            if (data.nested()) {
                message(Schema.get().op(query ? "state" : "launch_reward_campaign"));
                buffer.putInt(at, end - at - Integer.BYTES);
            }
        }
    }

    private void field(Field field, int block) {
        int at = block + field.offset();
        boolean absent = field.optional() && random.nextBoolean();
        switch (field.type()) {
            case INTEGER -> field.putLong(buffer, block, absent ? field.nullValue() : random.nextLong());
            case ORDER -> field.putLong(buffer, block, absent ? 0 : random.nextLong());
            case TIME -> field.putLong(buffer, block, absent ? field.nullValue() : random.nextLong() >> 25);
            case ACCOUNT -> field.putLong(buffer, block, absent ? field.nullValue() : random.nextInt(3));
            case DENOM -> field.putLong(buffer, block, random.nextInt(2));
            case MARKET -> field.putLong(buffer, block, 0);
            case SUBACCOUNT -> {
                buffer.putInt(at, absent ? Integer.MIN_VALUE : random.nextInt(3));
                buffer.putInt(at + Integer.BYTES, absent ? 0 : random.nextInt());
            }
            case DECIMAL -> {
                buffer.putLong(at, absent ? Decimals.ABSENT : (random.nextLong() >> random.nextInt(4, 64)) * 10 + 1);
                buffer.putByte(at + Long.BYTES, (byte) (absent ? 0 : -random.nextInt(129)));
            }
            case TEXT, REFERENCE -> buffer.putBytes(at, pick(TEXTS).getBytes(StandardCharsets.UTF_8));
            case HASH, BYTES -> buffer.setMemory(at, field.size(), (byte) random.nextInt());
            case BOOLEAN, WORD ->
                field.putLong(buffer, block, pick(List.copyOf(field.words().values())));
        }
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private int claim(int length) {
        buffer.setMemory(end, length, (byte) 0);
        end += length;
        return end - length;
    }
}
