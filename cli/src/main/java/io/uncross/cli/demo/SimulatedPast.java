package io.uncross.cli.demo;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The command file that sets up the web demo's exchange and has the bots trade for some hours, so that charts have a past. */
final class SimulatedPast {
    static final int HOURS = 2;

    private static final int BLOCK_SECONDS = 15;
    private static final String END_BLOCK = "{\"op\":\"end_block\"}";

    private SimulatedPast() {}

    /** Its last block is at {@code now}, in Unix seconds. */
    static List<String> commands(List<SimulatedAsset> assets, long now) throws IOException {
        long start = now - HOURS * 3600;
        List<String> commands = new ArrayList<>();
        commands.add(beginBlock(start));
        commands.addAll(DemoOperator.commandsIn("web-venue.jsonl"));
        for (SimulatedAsset asset : assets) {
            commands.addAll(asset.listing());
        }
        for (long time = start + BLOCK_SECONDS; time <= now; time += BLOCK_SECONDS) {
            commands.add(END_BLOCK);
            commands.add(beginBlock(time));
            for (SimulatedAsset asset : assets) {
                commands.add(asset.move(BLOCK_SECONDS));
                commands.add(asset.requote(1, BLOCK_SECONDS));
                commands.addAll(asset.take(BLOCK_SECONDS));
            }
        }
        assets.forEach(asset -> commands.add(asset.gamble()));
        commands.add(END_BLOCK);
        return commands;
    }

    private static String beginBlock(long time) {
        return "{\"op\":\"begin_block\",\"time\":" + time + "}";
    }
}
