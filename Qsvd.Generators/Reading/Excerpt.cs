using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Qsvd.Generators.Reading;

/// <summary>Source text for messages and comments, the same whatever the file's line endings.</summary>
internal static class Excerpt
{
    private const int MaxLength = 80;
    private const int MaxLines = 24;
    private const int MaxLineLength = 160;

    /// <summary>The text on one line, without comments. A long one keeps its two ends.</summary>
    public static string Of(SyntaxNode node)
    {
        var span = node.Span;
        if (span.Length > 8 * MaxLength)
        {
            return Ends(Tokens(node, new(span.Start, 2 * MaxLength)), Tokens(node, new(span.End - (2 * MaxLength), 2 * MaxLength)));
        }

        var text = Tokens(node, span);
        return text.Length <= MaxLength ? text : Ends(text, text);
    }

    /// <summary>The first lines of a method, without its attributes, modifiers and indentation.</summary>
    public static IEnumerable<string> LinesOf(MethodDeclarationSyntax method)
    {
        var text = method.SyntaxTree.GetText();
        var span = TextSpan.FromBounds(method.ReturnType.SpanStart, method.Span.End);
        var (first, last) = (text.Lines.IndexOf(span.Start), text.Lines.IndexOf(span.End));
        var indent = text.Lines[first].ToString().TakeWhile(char.IsWhiteSpace).Count();
        for (var index = first; index <= last && index < first + MaxLines; index++)
        {
            var line = text.ToString(text.Lines[index].Span.Intersection(span) ?? default).TrimEnd();
            line = line.Substring(line.Take(indent).TakeWhile(char.IsWhiteSpace).Count());
            yield return Printable(line.Length <= MaxLineLength ? line : line.Substring(0, MaxLineLength) + " …");
        }

        if (last >= first + MaxLines)
        {
            yield return "…";
        }
    }

    private static string Tokens(SyntaxNode node, TextSpan span)
    {
        // Lexing the text is flat, where a walk down a long sum to each term's first token takes quadratic time.
        var text = new StringBuilder();
        foreach (var token in SyntaxFactory.ParseTokens(node.SyntaxTree.GetText().ToString(span)))
        {
            if (token.HasLeadingTrivia && text.Length > 0 && text[text.Length - 1] != ' ')
            {
                text.Append(' ');
            }

            text.Append(token.Text).Append(token.HasTrailingTrivia ? " " : "");
        }

        return Printable(text.ToString()).Trim();
    }

    private static string Ends(string head, string tail)
    {
        const int Half = (MaxLength - 3) / 2;
        return $"{head.Substring(0, Math.Min(Half, head.Length))} … {tail.Substring(Math.Max(0, tail.Length - Half))}";
    }

    /// <summary>Blanks what would end a comment's line or is not allowed in XML.</summary>
    private static string Printable(string text) =>
        text.All(IsPrintable) ? text : new([.. text.Select(c => IsPrintable(c) ? c : ' ')]);

    private static bool IsPrintable(char c) =>
        !char.IsControl(c) && !char.IsSurrogate(c) && !SyntaxFacts.IsNewLine(c) && c < '\uFFFE';
}
