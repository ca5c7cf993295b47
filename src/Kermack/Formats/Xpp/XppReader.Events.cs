using Kermack.Algebra.Expressions;
using Kermack.Formats.Drafts;
using Kermack.Models;

namespace Kermack.Formats.Xpp;

// global SIGN CONDITION {x=formula; ...}
internal sealed partial class XppReader
{
    private void ReadGlobal(XppLine line)
    {
        int open = line.Text.LastIndexOf('{');
        if (
            open < 0
            || !line.Text.EndsWith('}')
            || line.Text[..open].Split((char[]?)null, 2) is not [("1" or "+1" or "-1" or "0") and var sign, var written]
        )
        {
            throw File.Error(
                line.Number,
                "This global cannot be read. Write 1, -1 or 0, a formula and assignments, as in: global 1 x-1 {x=0;y=y+1}"
            );
        }

        var gap = scope.Read(line with { Text = written.Trim().TrimStart('{').TrimEnd('}') });
        var assignments = ReadAssignments(line with { Text = line.Text[(open + 1)..^1] });
        if (assignments is [])
        {
            return;
        }

        if (sign != "0")
        {
            var crossed = Operators.AgainstZero(sign == "-1" ? Function.LessOrEqual : Function.GreaterOrEqual, gap);
            draft.Events.Add(new StateEvent(crossed, assignments) { Line = line.Number, SkipsStart = true });
        }
        else if (Moment(gap, line.Number) is { IsZero: false } time)
        {
            draft.Events.Add(new TimedEvent(time, assignments) { Line = line.Number });
        }
        else
        {
            StartWith(assignments, line.Number);
        }
    }

    /// <summary>Each formula sees the states that were set before it, and all else as it was.</summary>
    private List<Assignment> ReadAssignments(XppLine list)
    {
        var values = new OrderedDictionary<Symbol, Expr>();
        foreach (string item in list.Text.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            var (name, formula) = Sides(list with { Text = item });
            if (name.ToLowerInvariant() is "arret")
            {
                throw File.Error(
                    list.Number,
                    "Stopping a run (arret) is not supported. Remove it, and choose the end with --to."
                );
            }

            // These two only choose the rows that XPPAUT stores.
            if (name.ToLowerInvariant() is not ("out_put" or "no_interp"))
            {
                var target = scope.Variable(name, list.Number).Symbol;
                values[target] = scope.KindOf(target) is XppKind.State or XppKind.Parameter
                    ? scope.Bounded(
                        scope
                            .Read(formula)
                            .Substitute(used => scope.KindOf(used) == XppKind.State ? values.GetValueOrDefault(used) : null),
                        list.Number
                    )
                    : throw File.Error(
                        list.Number,
                        $"A global can set only states and parameters, and {name} is neither. Declare it with par."
                    );
            }
        }

        return [.. values.Select(pair => new Assignment(pair.Key, pair.Value))];
    }

    /// <summary>With the sign 0, XPPAUT waits for a step that ends on an exact zero. Only a time can be meant by that.</summary>
    private Expr Moment(Expr gap, int line)
    {
        var slope = gap.Derivative(Symbol.Time);
        bool isLinear = slope is Constant { IsZero: false };
        var time = isLinear ? -gap.Substitute(Symbol.Time, Expr.Zero) / slope : gap;
        return
            isLinear
            && time.Symbols.All(name =>
                scope.KindOf(name) is XppKind.Parameter or XppKind.Number
                && !draft.Events.Any(change => change.Assignments.Any(each => each.Target == name))
            )
            ? time
            : throw File.Error(
                line,
                "global 0 is supported only for a fixed time, such as t or t-30. For a crossing, use the sign 1 or -1."
            );
    }

    /// <summary>global 0 t is how XPPAUT gives initial values by formula, and the analysis must know them as such.</summary>
    private void StartWith(List<Assignment> assignments, int line)
    {
        if (
            assignments.TrueForAll(each =>
                scope.KindOf(each.Target) == XppKind.State
                && each.Value.Symbols.All(name => scope.KindOf(name) is XppKind.Parameter or XppKind.Number or XppKind.Derived)
            )
        )
        {
            assignments.ForEach(each => draft.Variables[each.Target].Start = each.Value);
        }
        else
        {
            draft.Events.Add(new TimedEvent(0, assignments) { Line = line });
        }
    }
}
