namespace Kermack.Language.Syntax;

// Sums over an index, lists and tables.
internal sealed partial class FormulaParser
{
    private bool AtTotal =>
        cursor.Current.Text == "sum" && cursor.Peek(1).Opens && cursor.Peek(2).IsName && cursor.Peek(3).Text == ",";

    private bool AtTable => cursor.Current.Text == "table" && cursor.Peek(1).Opens && cursor.Peek(2).Kind == TokenKind.Quotation;

    /// <summary><c>sum(b, q, x)</c> is <c>sum(b, sum(q, x))</c>.</summary>
    private Formula Total()
    {
        var (word, open, outer) = (cursor.Take(), cursor.Take(), depth);
        var indices = new Stack<NameSyntax>();
        while (cursor.Current.IsName && cursor.Peek(1).Text == ",")
        {
            indices.Push(NameSyntax.Of(cursor.Take()));
            cursor.Take();
            Descend();
        }

        var term = Disjunction();
        Close(open);
        depth = outer;
        return indices.Aggregate(term, (inner, index) => new TotalSyntax(index, inner, cursor.Since(word.Place)));
    }

    private TableSyntax Table()
    {
        var (word, open, path) = (cursor.Take(), cursor.Take(), cursor.Take());
        var column = cursor.Peek(1).Kind == TokenKind.Quotation && cursor.Accept(",") ? cursor.Take() : null;
        Close(open);
        return new TableSyntax(path.Text[1..^1], column?.Text[1..^1], cursor.Since(word.Place));
    }

    /// <summary>The cursor is at the comma after the first item.</summary>
    private ListSyntax List(Token open, Formula first)
    {
        List<Formula> items = [first];
        while (cursor.Accept(",") && cursor.Current.Text != "]")
        {
            items.Add(Nested(Disjunction));
        }

        Close(open);
        return new ListSyntax(items, cursor.Since(open.Place));
    }

    /// <summary><c>a == b</c>. Whether the left side is an index is checked once the indices are known.</summary>
    private SameLabelSyntax SameLabel(NameSyntax index)
    {
        var sign = cursor.Take();
        return new SameLabelSyntax(index, Sum(), sign.Place, cursor.Since(index.Place));
    }

    /// <summary>A name that touches a bracket with no sum or quotient in it was meant to have subscripts.</summary>
    private void CheckSubscripts(Token name)
    {
        if (
            cursor.Current.Text == "["
            && name.Touches(cursor.Current)
            && cursor.Until(next => next.Text == "]") is var inside
            && (inside.Exists(next => next.Text == ",") || !inside.Exists(next => next.Text is "-" or "+" or "/"))
        )
        {
            throw cursor.FailOnSubscripts(name.Place.To(cursor.Peek(cursor.Closing(0)).Place));
        }
    }
}
