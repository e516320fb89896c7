package io.uncross.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.locks.LockSupport;

/** Runs {@code uncross}, and takes all of its heap at the first byte of input. Then it prints a byte. */
public final class HeapFiller {
    private static Object[] held = {};

    private HeapFiller() {}

    public static void main(String[] arguments) {
        Thread filler = new Thread(HeapFiller::fillWhenTold);
        filler.setDaemon(true);
        filler.start();
        Uncross.main(arguments);
    }

    private static void fillWhenTold() {
        FileOutputStream out = new FileOutputStream(FileDescriptor.out);
        try {
            out.write(new byte[0]);
            System.in.read();
            for (int slots = 1 << 18; slots > 0; slots /= 8) {
                fill(slots);
            }
            out.write('!');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        while (true) {
            LockSupport.park();
        }
    }

    private static void fill(int slots) {
        try {
            while (true) {
                Object[] next = new Object[slots];
                next[0] = held;
                held = next;
            }
        } catch (OutOfMemoryError full) {
            // The node's own threads are to meet the next one.
        }
    }
}
