package example;

import io.uncross.engine.embedded.EmbeddedExchange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Plays a command file on an exchange in this process, and asks for the book that it leaves. */
public final class Embedded {
    private Embedded() {}

    public static void main(String[] args) throws IOException {
        EmbeddedExchange exchange = new EmbeddedExchange();
        for (String line : Files.readAllLines(Path.of(args[0]))) {
            if (line.startsWith("{")) {
                System.out.println(exchange.apply(line));
            }
        }
        System.out.println(exchange.apply("{\"op\":\"show_book\",\"market\":\"ETH/USDT\"}"));
    }
}
