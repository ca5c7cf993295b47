using Kermack.Algebra.Expressions;

namespace Kermack;

/// <summary>A solution of a <see cref="Model"/> at a list of times. It is immutable.</summary>
public sealed class Trajectory
{
    private readonly Dictionary<string, IReadOnlyList<double>> columns;

    /// <summary>Each row holds its time and then its values. The warnings are complete once the rows have been read.</summary>
    internal Trajectory(double[] times, Symbol[] names, IEnumerable<double[]> rows, Func<IEnumerable<string>> warnings)
    {
        double[][] values = [.. names.Select(_ => new double[times.Length])];
        foreach (var (place, row) in rows.Index())
        {
            for (int k = 0; k < values.Length; k++)
            {
                values[k][place] = row[k + 1];
            }
        }

        (Times, Names, Warnings) = (times.AsReadOnly(), [.. names.Select(name => name.Name)], [.. warnings()]);
        columns = Names
            .Zip(values)
            .ToDictionary(column => column.First, IReadOnlyList<double> (column) => column.Second.AsReadOnly());
    }

    /// <summary>The times, in ascending order.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The names that the indexer takes: the states, then the definitions that have a value.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>What a reader of this solution should know, such as that a population goes negative.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// The values of a state or a definition at <see cref="Times"/>. At an event's time, they are those after it.
    /// </summary>
    /// <param name="name">One of <see cref="Names"/>.</param>
    /// <exception cref="InputException">There is no such name.</exception>
    public IReadOnlyList<double> this[string name] =>
        columns.GetValueOrDefault(name)
        ?? throw new InputException(
            $"{name} is not a state or a definition of the model. "
                + (Language.Diagnostics.Spelling.Nearest(name, Names) is { } nearest ? $"Did you mean {nearest}?" : "See Names.")
        );
}
