package io.uncross.gateway.cluster;

import io.aeron.archive.checksum.Checksum;
import java.util.zip.CRC32C;
import org.agrona.concurrent.UnsafeBuffer;

/** The CRC32C of a frame in the archive, for one thread. Aeron's own would need the JVM to open another package. */
final class LogChecksum implements Checksum {
    private final CRC32C crc = new CRC32C();
    private final UnsafeBuffer frame = new UnsafeBuffer();
    private final byte[] part = new byte[8192];

    @Override
    public int compute(long address, int offset, int length) {
        frame.wrap(address + offset, length);
        crc.reset();
        for (int done = 0; done < length; done += part.length) {
            int count = Math.min(part.length, length - done);
            frame.getBytes(done, part, 0, count);
            crc.update(part, 0, count);
        }
        return (int) crc.getValue();
    }
}
