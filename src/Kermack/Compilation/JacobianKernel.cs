using Kermack.Algebra.Expressions;
using Kermack.Numerics;

namespace Kermack.Compilation;

/// <summary>The exact derivatives of a system's rates.</summary>
internal sealed class JacobianKernel
{
    public JacobianKernel(Variables variables, IReadOnlyList<Expr> rates)
    {
        var builder = new TapeBuilder(variables);
        int[] places = [.. rates.Select(builder.Lower)];
        int timeColumn = variables.StateCount;
        var gradients = new TapeGradients(builder, read => read.Operation switch
            {
                Operation.State => read.Slot,
                Operation.Time => timeColumn,
                _ => -1,
            });
        var byState = places
            .Select(place => gradients.Of(place).Where(partial => partial.Column != timeColumn).ToList())
            .ToList();
        var byTime = places.Select(place =>
            gradients.Of(place) is [.., var last] && last.Column == timeColumn ? last.Place : builder.Zero
        );
        Pattern = new SparsePattern([.. byState.Select(row => row.Select(partial => partial.Column))]);
        Kernel = new Kernel(builder.Finish([.. byState.SelectMany(row => row).Select(partial => partial.Place), .. byTime]));
    }

    public SparsePattern Pattern { get; }

    /// <summary>Gives the entries of <see cref="Pattern"/>, and then each rate's derivative by t.</summary>
    public Kernel Kernel { get; }

    /// <summary>The pairs of entries that face each other across the diagonal, and those on it.</summary>
    public (int Out, int Back)[] Loops =>
        field ??= [
            .. Enumerable
                .Range(0, Pattern.Size)
                .SelectMany(i =>
                    Pattern.Row(i).Where(j => j <= i).Select(j => (Pattern.IndexOf(i, j), Back: Pattern.IndexOf(j, i)))
                )
                .Where(loop => loop.Back >= 0),
        ];

    public EliminationPlan Elimination => field ??= new EliminationPlan(Pattern);
}
