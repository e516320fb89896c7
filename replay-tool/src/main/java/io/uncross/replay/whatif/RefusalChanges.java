package io.uncross.replay.whatif;

import io.uncross.replay.EventContext;
import io.uncross.replay.JournalCommand;
import io.uncross.replay.RefusalReader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Counts the commands, and the items of batches, that one flow refuses and the other accepts. */
public final class RefusalChanges {
    /** The first of those with this op and error, and how many there are. */
    public record NewRefusal(
            String op, String error, long count, long block, long sequence, String sender, String message) {}

    private final Map<String, NewRefusal> byCause = new LinkedHashMap<>();
    private long nowRefused;
    private long nowAccepted;

    public long nowRefused() {
        return nowRefused;
    }

    public long nowAccepted() {
        return nowAccepted;
    }

    /** In the order in which each cause first came, since the first refusals cause many of the later ones. */
    public List<NewRefusal> byCause() {
        return List.copyOf(byCause.values());
    }

    void add(
            JournalCommand command,
            EventContext actual,
            List<RefusalReader.RefusedPart> inActual,
            List<RefusalReader.RefusedPart> inChanged) {
        nowAccepted += onlyIn(inActual, inChanged).count();
        onlyIn(inChanged, inActual).forEach(refusal -> {
            nowRefused++;
            byCause.merge(
                    command.op() + " " + refusal.error(),
                    new NewRefusal(
                            command.op(),
                            refusal.error(),
                            1,
                            actual.block(),
                            actual.sequence(),
                            actual.names().accountName(command.sender()),
                            refusal.why()),
                    (first, next) -> new NewRefusal(
                            first.op,
                            first.error,
                            first.count + 1,
                            first.block,
                            first.sequence,
                            first.sender,
                            first.message));
        });
    }

    private static Stream<RefusalReader.RefusedPart> onlyIn(
            List<RefusalReader.RefusedPart> these, List<RefusalReader.RefusedPart> others) {
        return these.stream()
                .filter(refusal -> others.stream().noneMatch(other -> other.covers(refusal.list(), refusal.index())));
    }
}
