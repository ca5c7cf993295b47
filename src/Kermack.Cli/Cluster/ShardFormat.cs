using Kermack.Simulation;
using Kermack.Simulation.Ensembles;
using Kermack.Simulation.Jumps;

namespace Kermack.Cli.Cluster;

/// <summary>How one run's result is kept in a shard. Numbers keep all their bits, so a merge sees what a local run would.</summary>
internal sealed record ShardFormat<T>(Action<BinaryWriter, T> Write, Func<BinaryReader, T> Read);

internal static class ShardFormat
{
    public static ShardFormat<ReportRow> Reports(int keys, int cells) =>
        new(
            (writer, row) =>
            {
                WriteNumbers(writer, row.Keys);
                foreach (var cell in row.Cells)
                {
                    writer.Write(cell.Value);
                    writer.Write(cell.Failure ?? "");
                }

                WriteWarnings(writer, row.Warnings);
            },
            reader =>
            {
                var (point, outcomes) = (ReadNumbers(reader, keys), new Outcome[cells]);
                for (int k = 0; k < cells; k++)
                {
                    outcomes[k] = new Outcome(reader.ReadDouble(), reader.ReadString() is [_, ..] failure ? failure : null);
                }

                return new ReportRow(point, outcomes, ReadWarnings(reader));
            }
        );

    /// <summary>A path's rows are read as they are asked for, and must all be read before the next path.</summary>
    public static ShardFormat<JumpPath> Paths(long rows, int columns) =>
        new(
            (writer, path) =>
            {
                writer.Write(path.Number);
                foreach (double[] row in path.Rows)
                {
                    WriteNumbers(writer, row);
                }

                WriteWarnings(writer, path.Warnings());
            },
            reader =>
            {
                SolverWarning[] warnings = [];
                IEnumerable<double[]> Rows()
                {
                    for (long k = 0; k < rows; k++)
                    {
                        yield return ReadNumbers(reader, columns);
                    }

                    warnings = ReadWarnings(reader);
                }

                return new JumpPath(reader.ReadInt64(), Rows(), () => warnings);
            }
        );

    private static void WriteNumbers(BinaryWriter writer, double[] numbers)
    {
        foreach (double number in numbers)
        {
            writer.Write(number);
        }
    }

    private static double[] ReadNumbers(BinaryReader reader, int count)
    {
        var numbers = new double[count];
        for (int k = 0; k < count; k++)
        {
            numbers[k] = reader.ReadDouble();
        }

        return numbers;
    }

    private static void WriteWarnings(BinaryWriter writer, IReadOnlyList<SolverWarning> warnings)
    {
        writer.Write7BitEncodedInt(warnings.Count);
        foreach (var (kind, time, message) in warnings)
        {
            writer.Write((byte)kind);
            writer.Write(time);
            writer.Write(message);
        }
    }

    private static SolverWarning[] ReadWarnings(BinaryReader reader) =>
        reader.Read7BitEncodedInt() is > 0 and var count
            ?
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(_ => new SolverWarning((WarningKind)reader.ReadByte(), reader.ReadDouble(), reader.ReadString())),
            ]
            : [];
}
