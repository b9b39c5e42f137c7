// Prints what BEAST's own parser makes of each NEXUS file, as a line of JSON.
import beast.base.evolution.alignment.Alignment;
import beast.base.evolution.datatype.DataType;
import beast.base.evolution.datatype.StandardData;
import beast.base.parser.NexusParser;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

public class ReadWithBeast {
  public static void main(String[] files) throws Exception {
    for (String file : files) {
      NexusParser parser = new NexusParser();
      parser.parseFile(new File(file));
      Alignment alignment = parser.m_alignment;
      DataType type = alignment.getDataType();
      List<Integer> stateCounts = new ArrayList<>();
      if (type instanceof StandardData) {
        for (var labels : ((StandardData) type).charStateLabelsInput.get()) stateCounts.add(labels.getStateCount());
      }
      List<List<String>> rows = new ArrayList<>();
      for (List<Integer> codes : alignment.getCounts()) {
        List<String> row = new ArrayList<>();
        for (int code : codes) row.add(Arrays.toString(type.getStatesForCode(code)));
        rows.add(row);
      }
      System.out.println("READ {\"stateCounts\":" + stateCounts + ",\"rows\":" + rows + "}");
    }
    System.exit(0);
  }
}
