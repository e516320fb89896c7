package io.uncross.gateway;

import io.uncross.client.SessionListener;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.ErrorCode;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.agrona.DirectBuffer;

/** Keeps all that a polled session is told. */
final class RecordingListener implements SessionListener {
    record Report(long request, int template, String bytes) {}

    final List<Report> reports = new ArrayList<>();
    final List<ErrorCode> answers = new ArrayList<>();
    int connections;

    @Override
    public void onReport(long request, DirectBuffer buffer, int offset, int length) {
        String bytes = HexFormat.of().formatHex(RawClient.copy(buffer, offset, length));
        reports.add(new Report(request, Templates.templateId(buffer, offset), bytes));
    }

    @Override
    public void onAnswer(long request, ErrorCode error) {
        answers.add(error);
    }

    @Override
    public void onConnected() {
        connections++;
    }

    long count(int template) {
        return reports.stream().filter(report -> report.template == template).count();
    }
}
