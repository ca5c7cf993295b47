using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;

namespace Kermack.Analysis.Infection;

/// <summary>Writes the spectral radius of FV⁻¹ as a paper would: short, or else as a sum over routes with named parts.</summary>
internal sealed class ReproductionWriter
{
    /// <summary>A formula longer than this, as <see cref="Simplifier.Length"/> counts, is broken into named parts.</summary>
    private const int LongestUnnamed = 75;

    private const int MostPaths = 16;

    /// <summary>Compartments with longer names than this are numbered in the names of their parts.</summary>
    private const int LongestSubscript = 20;

    private readonly Notation notation;
    private readonly IReadOnlyList<Symbol> infected;
    private readonly Expr[][] infections;
    private readonly Expr[][] transitions;
    private readonly int[] entries;
    private readonly List<NamedPart> parts = [];

    // Stand-ins for the exit rates on the diagonal of V, which keep those sums from being multiplied out.
    private readonly Expr[] exits;

    private ReproductionWriter(Notation notation, IReadOnlyList<Symbol> infected, Expr[][] infections, Expr[][] transitions)
    {
        (this.notation, this.infected, this.infections, this.transitions) = (notation, infected, infections, transitions);
        entries = [.. Enumerable.Range(0, infected.Count).Where(i => infections[i].Any(entry => !entry.IsZero))];
        exits = [.. transitions.Select((row, k) => row[k] is Sum ? notation.Ring[notation.Ring.Fresh()] : row[k])];
    }

    /// <summary>Null if F or V needs a state with no closed form. It draws on the work budget.</summary>
    public static ReproductionFormula? Write(InfectionStructure structure, DiseaseFreeState state)
    {
        if (state.InSymbols is not { Subject: var subject } system)
        {
            return null;
        }

        var (infections, transitions) = NextGeneration.Linearise(system, structure);

        // A root, as density-dependent deaths give, would be spelt out in every entry.
        var values = state.Formulas.ToDictionary(
            pair => pair.Key,
            pair =>
                pair.Value.Nodes().Any(node => node is Power { Base: Sum, WholeExponent: null })
                    ? subject.Notation.Introduce(pair.Value, pair.Key.Name + "₀")
                    : pair.Value
        );
        Expr AtState(Expr entry) =>
            entry.IsZero ? entry : subject.Notation.Simplifier.Simplify(subject.Notation.Resolved(entry.Substitute(values)));

        (infections, transitions) = (infections.Map(AtState), transitions.Map(AtState));
        if (
            infections
                .Concat(transitions)
                .SelectMany(row => row)
                .Any(entry =>
                    entry.ContainsAny(subject.Model.StateSymbols)
                    || entry.Nodes().Any(node => node is Power { Base.IsZero: true })
                )
        )
        {
            return null;
        }

        var writer = new ReproductionWriter(subject.Notation, structure.Infected, infections, transitions);
        var working = new ReproductionFormula(infections, transitions) { GrowthRate = writer.GrowthRate() };
        return Algebra.WorkBudget.Within(Budgets.Formula, () => writer.WithR0(working)) is { R0: { } formula } complete
            ? complete with
            {
                R0 = formula with { Plain = formula.Plain.Substitute(state.Empty) },
            }
            : working;
    }

    private static Expr? Largest(IReadOnlyList<Expr?> roots) =>
        roots.Contains(null) ? null
        : roots.Count == 0 ? 0
        : Expr.Apply(Function.Max, [.. roots.OfType<Expr>()]);

    private Expr? GrowthRate()
    {
        var growth = ExactMatrix.Create(infected.Count, infected.Count, (i, j) => infections[i][j] - transitions[i][j]);
        var blocks = ExactMatrix.Blocks(growth, entry => entry.IsZero);
        return blocks is [{ Length: <= 2 }] && PerronRoot.Of(growth, notation) is { } root
            ? notation.Simplifier.Simplify(root)
            : null;
    }

    private ReproductionFormula? WithR0(ReproductionFormula working)
    {
        if ((ByPaths() ?? ByCompartments()) is not { } routes)
        {
            return null;
        }

        Expr[][] Offspring(IEnumerable<Route> all) =>
            ExactMatrix.Create(entries.Length, entries.Length, (i, j) =>
                Expr.Add(
                    all.Where(route => route.Infects == infected[entries[i]] && route.Path[0] == infected[entries[j]])
                        .Select(route => route.Cases)
                )
            );

        List<Route> spelt =
        [
            .. routes.Select(route => route with { Cases = Simplify(WithExits(route.Cases, k => transitions[k][k])) }),
        ];
        var offspring = Offspring(spelt).Map(Simplify);
        var blocks = ExactMatrix
            .Blocks(offspring, entry => entry.IsZero)
            .Where(block => block.Length > 1 || !offspring[block[0]][block[0]].IsZero)
            .OrderBy(block => block[0])
            .ToList();
        if (Largest([.. blocks.Select(block => PerronRoot.Of(offspring.Block(block), notation))]) is not { } whole)
        {
            return null;
        }

        bool isLong = Simplifier.Length(whole) > LongestUnnamed;
        if (isLong && routes.Count > offspring.Sum(row => row.Count(entry => !entry.IsZero)))
        {
            spelt = [.. routes.Select(route => route with { Cases = WithExits(route.Cases, NameExit) })];
            offspring = Offspring(spelt);
        }

        var shown =
            blocks is [var only] && !isLong
                ? whole
                : Largest([.. blocks.Select(block => Named(offspring, block, blocks.Count))])!;
        return working with
        {
            R0 = new Formula(shown, notation.Plain(whole)),
            Routes = entries.Length == 1 && spelt.Count > 1 ? spelt : [],
            Parts = parts,
        };
    }

    /// <summary>A block's eigenvalue, with a name of its own if it is one of several, or with its entries named.</summary>
    private Expr Named(Expr[][] offspring, int[] block, int blockCount)
    {
        Symbol Kind(int k) => infected[entries[block[k]]];

        var matrix = offspring.Block(block);
        var root = PerronRoot.Of(matrix, notation)!;
        if (
            block.Length == 2
            && (root is not Power || Simplifier.Length(root) > 2 * LongestUnnamed)
            && root != matrix[0][0] + matrix[1][1]
        )
        {
            root = PerronRoot.Of(
                ExactMatrix.Create(2, 2, (i, j) =>
                    matrix[i][j].IsZero
                        ? 0
                        : (Expr)Name($"K_{i + 1}{j + 1}", matrix[i][j], $"new cases in {Kind(i)} from one in {Kind(j)}")
                ),
                notation
            )!;
        }

        return blockCount == 1
            ? root
            : Name($"R_{Subscript(Kind(0))}", root, $"R0 for {Prose.List(block.Select((_, k) => Kind(k)))} alone");
    }

    private Expr NameExit(int k) =>
        Name(ExitRates.Spelling(infected[k]), transitions[k][k], $"the rate of leaving {infected[k]}");

    private string Subscript(Symbol state) =>
        infected.All(each => each.Name.Length <= LongestSubscript)
            ? state.Name.Replace("_", "", StringComparison.Ordinal)
            : $"{infected.ToList().IndexOf(state) + 1}";

    private Symbol Name(string spelling, Expr formula, string meaning)
    {
        var part = parts.Find(known => known.Meaning == meaning);
        if (part is null)
        {
            parts.Add(part = new NamedPart(notation.Introduce(formula, spelling), formula, meaning));
        }

        return part.Name;
    }

    private Expr Simplify(Expr formula) => formula.IsZero ? formula : notation.Simplifier.Simplify(formula);

    private Expr WithExits(Expr formula, Func<int, Expr> exit) =>
        formula.Substitute(name => PolynomialRing.IsFresh(name) ? exit(Array.IndexOf(exits, name)) : null);

    /// <summary>One route for each path, where there are few and none returns on itself.</summary>
    private List<Route>? ByPaths()
    {
        var routes = new List<Route>();
        var pending = new Queue<(int[] Path, Expr Time)>(entries.Select(entry => (new[] { entry }, 1 / exits[entry])));
        while (pending.TryDequeue(out var next))
        {
            var (path, time) = next;
            if (Array.IndexOf(path, path[^1]) < path.Length - 1 || routes.Count > MostPaths * entries.Length)
            {
                return null;
            }

            Algebra.WorkBudget.Spend(100);
            routes.AddRange(RoutesFrom(path, time));
            foreach (
                int onward in Enumerable.Range(0, infected.Count).Where(k => k != path[^1] && !transitions[k][path[^1]].IsZero)
            )
            {
                pending.Enqueue(([.. path, onward], time * -transitions[onward][path[^1]] / exits[onward]));
            }
        }

        return routes;
    }

    /// <summary>One route for each infectious compartment, through the time that a case spends there in all.</summary>
    private List<Route>? ByCompartments()
    {
        var matrix = ExactMatrix.Create(exits.Length, exits.Length, (i, j) =>
            notation.Ring.Convert(i == j ? exits[i] : transitions[i][j])
        );
        var times = ExactMatrix.Solve(
            matrix,
            [
                .. entries.Select(entry =>
                    exits.Select((_, k) => k == entry ? RationalFunction.One : RationalFunction.Zero).ToArray()
                ),
            ]
        );
        return times is null
            ? null
            :
            [
                .. entries.SelectMany(
                    (entry, j) =>
                        times[j]
                            .Index()
                            .Where(time => !time.Item.IsZero)
                            .SelectMany(time =>
                                RoutesFrom(
                                    time.Index == entry ? [entry] : [entry, time.Index],
                                    notation.Simplifier.Write(time.Item)
                                )
                            )
                ),
            ];
    }

    private IEnumerable<Route> RoutesFrom(int[] path, Expr time) =>
        entries
            .Where(i => !infections[i][path[^1]].IsZero)
            .Select(i => new Route([.. path.Select(k => infected[k])], infected[i], infections[i][path[^1]] * time));
}
