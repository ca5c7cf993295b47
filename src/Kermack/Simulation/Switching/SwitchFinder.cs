using Kermack.Algebra.Expressions;
using Kermack.Numerics;

namespace Kermack.Simulation.Switching;

/// <summary>A place where a formula changes branch.</summary>
/// <param name="Mode">An input that holds the sign of the argument, or its floor.</param>
/// <param name="Argument">A formula in the modes of earlier switches, besides the model's own names.</param>
/// <param name="IsFloor">Whether the mode is the floor.</param>
/// <param name="Source">The comparison or call that it comes from, for messages.</param>
internal sealed record Switch(Symbol Mode, Expr Argument, bool IsFloor, Expr Source)
{
    public double ModeAt(double argument) => IsFloor || double.IsNaN(argument) ? Math.Floor(argument) : Math.Sign(argument);

    /// <summary>The values of the argument that give a mode.</summary>
    public Interval RangeIn(double mode) =>
        mode switch
        {
            double.NaN => Interval.Empty,
            _ when IsFloor => new(mode, Math.Max(mode, Math.BitDecrement(mode + 1))),
            > 0 => new(double.Epsilon, double.PositiveInfinity),
            < 0 => new(double.NegativeInfinity, -double.Epsilon),
            _ => 0,
        };
}

/// <summary>Rewrites comparisons, abs, min, max, floor and ceil to read modes, which change only between steps.</summary>
internal sealed class SwitchFinder(IReadOnlySet<Symbol> states, IReadOnlyList<Switch> known)
{
    private readonly List<Switch> found = [.. known];
    private readonly Dictionary<(Expr Argument, bool IsFloor), Symbol> modes = known.ToDictionary(
        each => (each.Argument, each.IsFloor),
        each => each.Mode
    );
    private readonly Dictionary<Expr, Expr> locked = [];

    private readonly LongSums lockedSums = new();

    /// <summary>Inner switches come before those that use them.</summary>
    public IReadOnlyList<Switch> Found => found;

    public Expr Lock(Expr formula) =>
        formula.Replace(
            node =>
                !node.HasSwitch ? node
                : node is Call { Function.IsSwitch: true } call ? LockCall(call)
                : null,
            lockedSums
        );

    private Expr LockCall(Call call)
    {
        if (!locked.TryGetValue(call, out var result))
        {
            Expr[] operands = [.. call.Operands.Select(Lock)];
            locked[call] = result = call.Function switch
            {
                Function.Floor => ModeOf(operands[0], isFloor: true, call),
                Function.Ceil => -ModeOf(-operands[0], isFloor: true, call),
                Function.Abs => Expr.If(Compare(Function.Less, operands[0], 0), -operands[0], operands[0]),
                Function.Min => operands.Aggregate((x, y) => Expr.If(Compare(Function.Greater, x, y), y, x)),
                Function.Max => operands.Aggregate((x, y) => Expr.If(Compare(Function.Less, x, y), y, x)),
                { IsComparison: true } => Compare(call.Function, operands[0], operands[1]),
                _ => call.WithOperands(operands),
            };
        }

        return result;

        Expr Compare(Function comparison, Expr left, Expr right) =>
            Expr.Apply(
                comparison,
                modes.TryGetValue((right - left, false), out var mirror) ? -mirror : ModeOf(left - right, false, call),
                0
            );
    }

    private Expr ModeOf(Expr argument, bool isFloor, Expr source)
    {
        if (!argument.Contains(Symbol.Time) && !argument.ContainsAny(states))
        {
            return isFloor ? Expr.Apply(Function.Floor, argument) : argument;
        }

        if (!modes.TryGetValue((argument, isFloor), out var mode))
        {
            modes[(argument, isFloor)] = mode = new Symbol($"#{found.Count}");
            found.Add(new Switch(mode, argument, isFloor, source));
        }

        return mode;
    }
}
