from notice_parser.pipeline import parse_file, parse_text
