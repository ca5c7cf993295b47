using Kermack.Algebra.Expressions;
using Kermack.Language.Diagnostics;
using Kermack.Language.Groups;
using Kermack.Language.Meaning;
using Kermack.Language.Syntax;
using Kermack.Language.Units;
using Kermack.Models;

namespace Kermack.Language;

/// <summary>Reads an observation, such as <c>cases ~ Poisson(rho*incidence(S -> I))</c>, in the names of a whole model.</summary>
internal sealed class ObservationReader
{
    private const string Forms =
        "Normal(mean), Normal(mean, sd), LogNormal(median), LogNormal(median, sd), Poisson(mean), "
        + "NegativeBinomial(mean, size) or Binomial(n, p)";

    private readonly CompartmentModel model;
    private readonly TokenCursor cursor;
    private readonly Scope scope;
    private readonly List<Incidence> incidences = [];
    private readonly Dictionary<Symbol, Expr> standsFor = [];

    private ObservationReader(CompartmentModel model, List<Token> tokens, MistakeLog log) =>
        (this.model, cursor, scope) = (model, new TokenCursor(tokens, log), Scope.Of(model));

    /// <summary>The model with these observations in place of its own.</summary>
    public static CompartmentModel Replace(CompartmentModel model, IReadOnlyList<string> texts, string source)
    {
        if (texts.FirstOrDefault(text => !text.AsSpan().ContainsAny('~', '∼') || !text.Contains('(')) is { } bare)
        {
            throw new InputException(
                $"{source} takes a column, ~ and a distribution, as in 'cases ~ Poisson({model.States[^1].Name})', not '{bare}'."
            );
        }

        var log = new MistakeLog(new SourceText(string.Join('\n', texts), source));
        return AddTo(model, [.. LineJoiner.Join(new Lexer(log).Tokens).Select(line => new ObservationStatement(line))], log);
    }

    /// <summary>The names that the right side of an observation spells, declared or not.</summary>
    public static IEnumerable<string> NamesIn(string text) =>
        new Lexer(new MistakeLog(new SourceText(text, "")))
            .Tokens.Where(token => token.IsName)
            .Select(token => NameSyntax.Of(token).Spelling);

    internal static CompartmentModel AddTo(CompartmentModel model, List<ObservationStatement> statements, MistakeLog log)
    {
        var observations = new List<Observation>();
        foreach (var tokens in statements.SelectMany(statement => ForEachLabel(model, statement.Tokens, log)))
        {
            try
            {
                var read = new ObservationReader(model, tokens, log).Read();
                if (observations.Exists(other => other.Column.Equals(read.Column, StringComparison.OrdinalIgnoreCase)))
                {
                    log.Add(Mistake.Duplicate, tokens[0].Place, $"{read.Column} is observed twice.", "Keep one of the two.");
                }

                observations.Add(read);
            }
            catch (AbandonedStatementException)
            {
                // It is in the log, and the others are still checked.
            }
        }

        log.ThrowIfAny();
        return observations.Count == 0 ? model : model with { Observations = observations };
    }

    /// <summary><c>cases[a] ~ Poisson(I[a])</c> is one observation a label. Other brackets are part of the heading.</summary>
    private static List<List<Token>> ForEachLabel(CompartmentModel model, List<Token> tokens, MistakeLog log)
    {
        var (indices, positions) = (new Indices(model.Grouping, log), new Dictionary<string, int>());
        string heading = tokens[0].Kind == TokenKind.Column ? tokens[0].Text[..^1] : "";
        string[] words = Array.ConvertAll(MemberName.LabelsOf(heading), word => word.Trim());
        string[] free = [.. words.Intersect(IndexedText.Free(tokens, indices))];
        if (free.Length == 0 || indices.Count(free) > Limits.States)
        {
            return [tokens];
        }

        string Label(string word) => positions.TryGetValue(word, out int position) ? indices[word].Labels[position] : word;
        List<Token> Labelled() =>
            [
                tokens[0] with
                {
                    Text = $"{MemberName.Of(MemberName.FamilyOf(heading)!.Trim(), words.Select(Label))}~",
                },
                .. IndexedText.At(tokens[1..], indices, positions),
            ];
        return [.. indices.Each(free, positions).Select(_ => Labelled())];
    }

    private static string Side(IEnumerable<Token> tokens) => string.Concat(tokens.Select(token => NameSyntax.Of(token).Spelling));

    private Observation Read()
    {
        var (column, name) = (cursor.Take(), cursor.Take());
        var noise = Enum.GetValues<Noise>()
            .Select(Noise? (each) => each)
            .FirstOrDefault(each => name.Text.Replace("_", "").Equals($"{each}", StringComparison.OrdinalIgnoreCase));
        int closing = cursor.Closing(0);
        if (column.Kind != TokenKind.Column || noise is null || !cursor.Current.Opens)
        {
            throw Fail(name.Place, "A column's heading, ~ and a distribution are needed here.", $"After ~, write {Forms}.");
        }

        if (!cursor.Peek(closing).Closes || cursor.Peek(closing + 1).Kind != TokenKind.End)
        {
            throw Fail(name.Place, $"The observation must end with the bracket that closes {noise}(.", "Check its brackets.");
        }

        var arguments = new List<Expr>();
        for (int end = cursor.Position++ + closing; cursor.Position <= end; cursor.Position++)
        {
            arguments.Add(ReadArgument(end));
        }

        int least = noise >= Noise.NegativeBinomial ? 2 : 1,
            most = noise == Noise.Poisson ? 1 : 2;
        return arguments.Count >= least && arguments.Count <= most
            ? new Observation(column.Text[..^1], noise.Value, arguments, [.. incidences.Distinct()])
            : throw Fail(name.Place, $"{noise} cannot take {arguments.Count} argument(s).", $"Write {Forms}.");
    }

    /// <summary>Each incidence becomes a name that no model can spell.</summary>
    private Expr ReadArgument(int end)
    {
        var (tokens, start) = (new List<Token>(), cursor.Current.Place);
        for (int depth = 0; cursor.Position < end && !(depth == 0 && cursor.Current.Text == ",");)
        {
            var token = cursor.Take();
            if (token.Text == "incidence" && cursor.Current.Text == "(")
            {
                List<Token> inside = [.. Enumerable.Range(1, cursor.Closing(0) - 1).Select(cursor.Peek)];
                cursor.Position += inside.Count + 2;
                token = StandIn(inside, cursor.Since(token.Place));
            }

            depth += (token.Opens ? 1 : 0) - (token.Closes ? 1 : 0);
            tokens.Add(token);
        }

        return tokens.Count > 0
            ? Bind(tokens, scope).Substitute(standsFor)
            : throw Fail(start, "An argument is missing.", $"Write {Forms}.");
    }

    /// <summary>With free indices it is a family, which a sum around it can run over.</summary>
    private Token StandIn(List<Token> inside, Place place)
    {
        var (indices, positions) = (new Indices(model.Grouping, cursor.Log), new Dictionary<string, int>());
        string[] free = IndexedText.Free(inside, indices);
        if (indices.Count(free) > Limits.States)
        {
            throw Fail(place, $"This stands for more than {Limits.States:N0} flows.", "Leave the subscripts out, for the total.");
        }

        var token = new Token(TokenKind.Name, $"incidence {standsFor.Count}", place)
        {
            Subscripts = [.. free.Select(index => new Subscript(index, 0, place))],
        };
        foreach (int _ in indices.Each(free, positions))
        {
            string name = IndexedFormula.Member(NameSyntax.Of(token), indices, positions)!.Name;
            incidences.Add(ReadIncidence(IndexedText.At(inside, indices, positions), place));
            standsFor[new Symbol(name)] = incidences[^1].Symbol;
            scope.Declare(name, Role.Parameter);
        }

        return token;
    }

    private Incidence ReadIncidence(List<Token> inside, Place place)
    {
        int arrow = inside.FindIndex(token => token.Text == "->");
        var formula = arrow < 0 && inside.Count > 0 ? Bind(inside, Scope.Of(model)) : null;
        formula =
            formula is Symbol family && model.TotalOf(family.Name) is not null && model.Members(family.Name).First() is State
                ? model.Expand(family)
                : formula;
        // One state, or the total of a family, means what flows into it from outside.
        var targets = (formula?.Terms ?? []).OfType<Symbol>().Where(model.StateSymbols.Contains).ToHashSet();
        if (
            formula is not null
            && (
                targets.Count != formula.Terms.Count
                || targets.DistinctBy(state => MemberName.FamilyOf(state.Name) ?? state.Name).Count() != 1
            )
        )
        {
            return new Incidence(new Symbol($"incidence({formula})"), formula);
        }

        string from = Side(inside.Take(Math.Max(arrow, 0))),
            to = Side(inside.Skip(arrow + 1));
        static bool Has(string side, IReadOnlyList<Share> shares) =>
            side == ""
                ? shares.Count == 0
                : side.Split('+')
                    .All(name => shares.Any(share => share.State.Name == name || MemberName.FamilyOf(share.State.Name) == name));

        Rational Gain(Flow flow) =>
            flow
                .Sources.Concat(flow.Targets)
                .Where(targets.Contains)
                .Aggregate(Rational.Zero, (gain, state) => gain + flow.Change(state));
        Expr[] rates =
        [
            .. formula is not null
                ? model.Flows.Where(flow => Gain(flow).IsPositive).Select(flow => Gain(flow) * flow.Rate)
                : model.Flows.Where(flow => Has(from, flow.From) && Has(to, flow.To)).Select(flow => flow.Rate),
        ];
        string written =
            formula is null ? $"{from} -> {to}".Trim()
            : inside.Count == 1 ? Side(inside)
            : $"{formula}";
        return rates.Length > 0
            ? new Incidence(new Symbol($"incidence({written})"), Expr.Add(rates))
            : throw Fail(
                place,
                formula is null ? $"The model has no flow {written}." : $"Nothing flows into {written}.",
                $"Its flows are {Spelling.List(model.Flows.Select(flow => flow.Arrow).Distinct())}. "
                    + "Name one of them, or give the rate to be summed."
            );
    }

    private Expr Bind(List<Token> tokens, Scope names) => FormulaReader.Bind(tokens, names, UnitSystem.Of(model), cursor.Log);

    private AbandonedStatementException Fail(Place place, string message, string fix) =>
        cursor.Fail(Mistake.BadObservation, place, message, fix);
}
